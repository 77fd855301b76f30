//! What the caller asks of the analysis.

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub effort: Effort,
    pub integers: Integers,
    /// Report only the function with this name or symbol.
    pub function: Option<String>,
    /// Treat the program as whole, starting at the function with this name or symbol.
    pub entry: Option<String>,
    pub schedule: bool,
    /// Fill in each loop's explanation and control-flow picture.
    pub explain: bool,
    /// Keep each proof's certificate.
    pub certificates: bool,
    /// Analyse functions on rayon's current pool, not on the calling thread.
    pub parallel: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Effort {
    /// Cheap enough for every compile.
    #[default]
    Normal,
    /// Tries everything.
    Deep,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Integers {
    #[default]
    Machine,
    /// Signed types have no range, as in the Termination Competition.
    Unbounded,
}
