//! C expressions for places in memory, found by descending through debug information's types.

use crate::llvm::{Metadata, TypeInfo, TypeKind};
use looprank_cfg::program::Signedness;

/// An index as the source would write it, and the bytes that it moves by.
pub type Index = (String, i64);

#[derive(Clone)]
pub struct Expression {
    pub text: String,
    pub ty: Option<Metadata>,
}

impl Expression {
    pub fn new(text: String, ty: Option<Metadata>) -> Self {
        Self { text, ty }
    }

    pub fn signedness(&self) -> Option<Signedness> {
        match self.ty?.type_info().kind {
            TypeKind::Signed => Some(Signedness::Signed),
            TypeKind::Unsigned => Some(Signedness::Unsigned),
            _ => None,
        }
    }

    pub fn points_to_bytes(&self) -> bool {
        let pointer = self
            .ty
            .map(Metadata::type_info)
            .filter(|info| info.kind == TypeKind::Pointer);
        pointer
            .and_then(|info| info.base)
            .is_some_and(|element| element.type_info().size == 1)
    }

    /// The text, fit to be followed by `->`, `.` or `[`.
    fn postfix(&self) -> String {
        if self.text.starts_with('*') {
            format!("({})", self.text)
        } else {
            self.text.clone()
        }
    }

    /// The scalar of `size` bytes at this displacement in the object that `self` names.
    pub fn part(&self, offset: i64, indices: Vec<Index>, size: u64) -> Option<Self> {
        Descent {
            at: self.clone(),
            pointer: None,
            offset,
            indices,
        }
        .finish(size)
    }

    /// The same, counted from where `self` points. Unless the source `steps` the pointer, a place
    /// beyond its structure is a member of another one, to which the pointer was cast.
    pub fn pointee(
        &self,
        offset: i64,
        indices: Vec<Index>,
        size: u64,
        steps: bool,
    ) -> Option<Self> {
        let element = self
            .ty
            .map(Metadata::type_info)
            .filter(|info| info.kind == TypeKind::Pointer)?
            .base?;
        let info = element.type_info();
        let stride = i64::try_from(info.size).ok().filter(|&stride| stride > 0)?;
        // A flexible array member lies beyond the size of its structure.
        let is_open = info.kind == TypeKind::Record
            && info.last_element().is_some_and(|last| {
                let array = last
                    .base
                    .map(Metadata::type_info)
                    .filter(|ty| ty.kind == TypeKind::Array);
                array.is_some_and(|array| {
                    array
                        .elements()
                        .next()
                        .is_some_and(|length| length.size <= 1)
                })
            });
        let moves = info.kind == TypeKind::Array
            || indices.iter().any(|index| index.1 % stride == 0)
            || !(0..stride).contains(&offset);
        let mut descent = Descent {
            at: self.clone(),
            pointer: None,
            offset,
            indices,
        };
        if moves
            && !(is_open && offset >= 0 && descent.indices.iter().all(|index| index.1 != stride))
        {
            if info.kind == TypeKind::Record && !steps {
                return None;
            }
            descent.subscript(stride);
        } else {
            descent.pointer = Some(self.postfix());
            descent.at.text = format!("*{}", self.text);
        }
        descent.at.ty = Some(element);
        descent.finish(size)
    }

    fn points_to_arrays(&self) -> bool {
        let element = self.ty.and_then(|ty| ty.type_info().base);
        element.is_some_and(|element| element.type_info().kind == TypeKind::Array)
    }

    /// Without a type that fits: `p->at8` is what lies 8 bytes from where `p` points.
    pub fn untyped(&self, is_pointer: bool, offset: i64, indices: &[Index]) -> Option<Self> {
        let text = match (indices, offset, is_pointer) {
            ([], 0, true) => format!("*{}", self.text),
            ([], 0, false) => self.text.clone(),
            ([], 1.., true) => format!("{}->at{offset}", self.postfix()),
            ([], 1.., false) => format!("{}.at{offset}", self.postfix()),
            ([(index, _)], 0, _) => format!("{}[{index}]", self.postfix()),
            // Each row of a variable-length array is multiplied by the lengths inside it.
            ([rows @ .., (column, _)], 0, true) if self.points_to_arrays() => {
                let row = |((index, _), lengths): (&Index, usize)| {
                    let own = index.rsplitn(lengths + 1, " * ").nth(lengths)?;
                    let bare = own.strip_prefix('(').and_then(|own| own.strip_suffix(')'));
                    Some(format!(
                        "[{}]",
                        bare.filter(|bare| !bare.contains('(')).unwrap_or(own)
                    ))
                };
                let rows = rows.iter().zip((1..=rows.len()).rev());
                format!(
                    "{}{}[{column}]",
                    self.postfix(),
                    rows.map(row).collect::<Option<String>>()?
                )
            }
            _ => return None,
        };
        Some(Self::new(text, None))
    }
}

/// An expression for an object, and the displacement that is left inside it.
struct Descent {
    at: Expression,
    /// `p`, while the object is `*p`.
    pointer: Option<String>,
    offset: i64,
    indices: Vec<Index>,
}

impl Descent {
    fn finish(mut self, size: u64) -> Option<Expression> {
        const DEEPEST: usize = 32;
        for _ in 0..DEEPEST {
            let info = self.at.ty?.type_info();
            match info.kind {
                TypeKind::Record => self.member(&info, size)?,
                TypeKind::Array => self.element(&info)?,
                _ => {
                    let fits =
                        info.size == size || (info.kind == TypeKind::Pointer && info.size == 0);
                    return (fits && self.offset == 0 && self.indices.is_empty())
                        .then_some(self.at);
                }
            }
        }
        None
    }

    fn member(&mut self, record: &TypeInfo, size: u64) -> Option<()> {
        let offset = u64::try_from(self.offset).ok()?;
        let before = record
            .elements()
            .filter(|member| member.kind == TypeKind::Member && member.offset <= offset);
        // The nearest; in a union, the first of the right size.
        let member = before.min_by_key(|member| {
            (
                offset - member.offset,
                member.size != size,
                member.size < size,
            )
        })?;
        let name = member.name();
        if !name.is_empty() {
            self.at.text = match self.pointer.take() {
                Some(pointer) => format!("{pointer}->{name}"),
                None => format!("{}.{name}", self.at.postfix()),
            };
        }
        self.offset -= member.offset as i64;
        self.at.ty = member.base;
        Some(())
    }

    fn element(&mut self, array: &TypeInfo) -> Option<()> {
        let lengths: Vec<_> = array.elements().map(|dimension| dimension.size).collect();
        for outer in 0..lengths.len() {
            let stride = lengths[outer + 1..]
                .iter()
                .try_fold(array.base?.type_info().size, |size, &length| {
                    size.checked_mul(length)
                });
            self.subscript(i64::try_from(stride?).ok().filter(|&stride| stride > 0)?);
        }
        self.at.ty = array.base;
        Some(())
    }

    /// Takes all multiples of the stride out of the displacement.
    fn subscript(&mut self, stride: i64) {
        let taken = self.indices.extract_if(.., |index| index.1 % stride == 0);
        let terms: Vec<_> = taken
            .map(|(index, scale)| {
                if scale == stride {
                    index
                } else {
                    format!("{}*({index})", scale / stride)
                }
            })
            .collect();
        let (sum, constant) = (terms.join(" + "), self.offset.div_euclid(stride));
        let index = match constant {
            _ if terms.is_empty() => constant.to_string(),
            0 => sum,
            1.. => format!("{sum} + {constant}"),
            _ => format!("{sum} - {}", constant.unsigned_abs()),
        };
        self.offset = self.offset.rem_euclid(stride);
        self.at.text = format!("{}[{index}]", self.at.postfix());
        self.pointer = None;
    }
}
