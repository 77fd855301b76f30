//! What the C standard says of its library, and what LLVM says of calls it has no body for.

use crate::llvm::Value;

/// A library function returns or ends the program, and calls nothing back.
#[derive(Clone, Copy)]
pub struct Routine {
    pub parameters: usize,
    pub memory: Memory,
    pub state: State,
    pub result: Yield,
}

/// What a routine does to the program's memory, always through its arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Memory {
    Untouched,
    Reads,
    /// Writes through one argument, at most as many bytes as another gives; reads through all.
    Writes {
        argument: u32,
        length: Option<u32>,
    },
    /// Stores a pointer into its first argument through its second, as `strtol` does.
    Parses,
    /// Reads all, writes the buffer in argument 0 if `buffer`, and writes the rest only for a `%n`.
    Formats {
        format: u32,
        buffer: bool,
    },
    /// May write through any argument after this one.
    WritesAfter(u32),
}

/// What a routine does to the library's own state.
/// Each includes those before it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum State {
    #[default]
    Untouched,
    Errno,
    /// The heap or the random seed, which the program cannot read.
    Hidden,
    /// A `FILE` and its buffer, which may be the program's.
    Streams,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Yield {
    Anything,
    /// The length of the string in argument 0.
    Length,
    /// Unsigned, and at most this argument.
    AtMost(u32),
    NonNegative,
    /// `EOF`, or an `unsigned char`.
    Character,
    Magnitude,
    FirstArgument,
    /// Null, or a place in argument 0, before the offset in this argument if there is one.
    Found(Option<u32>),
    /// A new object, whose size is the product of this many final arguments if there are any.
    Allocation(u32),
}

pub fn routine(name: &str) -> Option<Routine> {
    use {Memory::*, Yield::*};
    let writes = |argument, length| Writes { argument, length };
    let formats = |format, buffer| Formats { format, buffer };
    let (pure, errno, hidden, streams) = (
        State::Untouched,
        State::Errno,
        State::Hidden,
        State::Streams,
    );
    let (parameters, memory, state, result) = match name {
        "strlen" => (1, Reads, pure, Length),
        "strnlen" => (2, Reads, pure, AtMost(1)),
        "strcmp" | "strcasecmp" | "strcoll" => (2, Reads, pure, Anything),
        "strchr" | "strrchr" | "strstr" | "strpbrk" => (2, Reads, pure, Found(None)),
        "memchr" | "memrchr" => (3, Reads, pure, Found(Some(2))),
        "strspn" | "strcspn" => (2, Reads, pure, NonNegative),
        "memcmp" | "bcmp" | "strncmp" | "strncasecmp" => (3, Reads, pure, Anything),
        "memcpy" | "memmove" | "memset" | "strncpy" => (3, writes(0, Some(2)), pure, FirstArgument),
        "__memcpy_chk" | "__memmove_chk" | "__memset_chk" => {
            (4, writes(0, Some(2)), pure, FirstArgument)
        }
        "strcpy" | "strcat" => (2, writes(0, None), pure, FirstArgument),
        "strncat" => (3, writes(0, None), pure, FirstArgument),
        "abs" | "labs" | "llabs" => (1, Untouched, pure, Magnitude),
        "isalnum" | "isalpha" | "isblank" | "iscntrl" | "isdigit" | "isgraph" | "islower"
        | "isprint" | "ispunct" | "isspace" | "isupper" | "isxdigit" | "tolower" | "toupper" => {
            (1, Untouched, pure, Anything)
        }
        "__errno_location" | "__ctype_b_loc" | "__ctype_tolower_loc" | "__ctype_toupper_loc" => {
            (0, Untouched, pure, Anything)
        }
        "atoi" | "atol" | "atoll" | "atof" => (1, Reads, errno, Anything),
        "strtod" | "strtof" | "strtold" => (2, Parses, errno, Anything),
        "strtol" | "strtoul" | "strtoll" | "strtoull" => (3, Parses, errno, Anything),
        "malloc" => (1, Untouched, hidden, Allocation(1)),
        "calloc" => (2, Untouched, hidden, Allocation(2)),
        "aligned_alloc" => (2, Untouched, hidden, Allocation(1)),
        "realloc" => (2, Reads, hidden, Allocation(1)),
        "strdup" => (1, Reads, hidden, Allocation(0)),
        "free" => (1, Untouched, hidden, Anything),
        "rand" => (0, Untouched, hidden, NonNegative),
        "clock" => (0, Untouched, hidden, Anything),
        "srand" => (1, Untouched, hidden, Anything),
        "strerror" | "putchar" => (1, Untouched, streams, Anything),
        "time" => (1, writes(0, None), hidden, Anything),
        "getchar" => (0, Untouched, streams, Character),
        "getc" | "fgetc" | "getc_unlocked" => (1, Reads, streams, Character),
        "puts" | "perror" | "getenv" | "feof" | "ferror" | "ftell" => (1, Reads, streams, Anything),
        "putc" | "fputc" | "fputs" | "ungetc" | "fopen" => (2, Reads, streams, Anything),
        "fseek" => (3, Reads, streams, Anything),
        "fgets" => (3, writes(0, Some(1)), streams, Anything),
        "fread" => (4, writes(0, None), streams, AtMost(2)),
        "fwrite" => (4, Reads, streams, AtMost(2)),
        "printf" => (1, formats(0, false), streams, Anything),
        "fprintf" | "__printf_chk" => (2, formats(1, false), streams, Anything),
        "__fprintf_chk" => (3, formats(2, false), streams, Anything),
        "sprintf" => (2, formats(1, true), errno, Anything),
        "snprintf" => (3, formats(2, true), errno, Anything),
        "scanf" | "__isoc99_scanf" => (1, WritesAfter(0), streams, Anything),
        "fscanf" | "__isoc99_fscanf" | "sscanf" | "__isoc99_sscanf" => {
            (2, WritesAfter(1), streams, Anything)
        }
        _ => return mathematics(name),
    };
    Some(Routine {
        parameters,
        memory,
        state,
        result,
    })
}

/// These have `float` and `long double` forms too.
fn mathematics(name: &str) -> Option<Routine> {
    let shape = |name: &str| match name {
        "fabs" | "floor" | "ceil" | "trunc" | "round" | "rint" | "nearbyint" | "lround"
        | "lrint" | "sqrt" | "cbrt" | "exp" | "exp2" | "expm1" | "log" | "log2" | "log10"
        | "log1p" | "sin" | "cos" | "tan" | "asin" | "acos" | "atan" | "sinh" | "cosh" | "tanh"
        | "asinh" | "acosh" | "atanh" | "erf" | "erfc" => Some((1, Memory::Untouched)),
        "pow" | "atan2" | "fmod" | "remainder" | "hypot" | "fmin" | "fmax" | "copysign"
        | "ldexp" => Some((2, Memory::Untouched)),
        "frexp" | "modf" => Some((
            2,
            Memory::Writes {
                argument: 1,
                length: None,
            },
        )),
        _ => None,
    };
    let (parameters, memory) = shape(name).or_else(|| shape(name.strip_suffix(['f', 'l'])?))?;
    Some(Routine {
        parameters,
        memory,
        state: State::Errno,
        result: Yield::Anything,
    })
}

/// Library functions that never come back to their caller, or whose memory effects are unknown.
pub fn returns_or_leaves(name: &str) -> bool {
    matches!(
        name,
        "abort"
            | "exit"
            | "_Exit"
            | "_exit"
            | "quick_exit"
            | "__assert_fail"
            | "__stack_chk_fail"
            | "setjmp"
            | "_setjmp"
            | "__sigsetjmp"
            | "longjmp"
            | "_longjmp"
            | "siglongjmp"
            | "__longjmp_chk"
            | "vprintf"
            | "vfprintf"
            | "vsprintf"
            | "vsnprintf"
            | "strtok"
            | "fflush"
            | "fclose"
    )
}

/// The routine that a call to an undefined function runs, if its arguments fit.
pub fn routine_called(call: Value) -> Option<Routine> {
    if let Some(name) = call.intrinsic() {
        let family = name.split('.').next()?;
        let plain = matches!(family, "memcpy" | "memmove" | "memset")
            && !name.contains("element")
            && !name.contains("pattern");
        return routine(family).filter(|_| plain);
    }
    let function = call.called();
    if !function.is_function() {
        return None;
    }
    let name = function.name();
    let routine = routine(&name)?;
    let count = call.arguments().len();
    let first_is_pointer = || call.operand(0).ty().is_pointer();
    if matches!(routine.result, Yield::Length | Yield::FirstArgument)
        && count > 0
        && !first_is_pointer()
    {
        return None;
    }
    let variadic = matches!(
        routine.memory,
        Memory::Formats { .. } | Memory::WritesAfter(_)
    );
    let fits = count == routine.parameters || (variadic && count > routine.parameters);
    // Freestanding code may give these names other meanings, but not those of `<string.h>`.
    let standard =
        !call.has_attribute("nobuiltin") || name.starts_with("mem") || name.starts_with("str");
    (fits && standard).then_some(routine)
}

impl Routine {
    pub fn writes_through(&self, call: Value, index: u32) -> bool {
        match self.memory {
            Memory::Untouched | Memory::Reads => false,
            Memory::Writes { argument, .. } => index == argument,
            Memory::Parses => index == 1,
            Memory::Formats { format, .. } if index > format => may_count(call.operand(format)),
            Memory::Formats { buffer, .. } => buffer && index == 0,
            Memory::WritesAfter(last) => index > last,
        }
    }

    /// Whether a pointer that is derived from this argument may outlive the call.
    pub fn captures(&self, call: Value, index: u32) -> bool {
        let may_return_it = call.ty().is_pointer()
            && call.is_used()
            && !matches!(self.result, Yield::Allocation(_));
        // `%p` prints an address, which `scanf` can read back.
        let may_print_it = matches!(self.memory, Memory::Formats { format, .. } if index > format && may_convert(call.operand(format), 'p'));
        may_return_it || may_print_it || (self.memory == Memory::Parses && index == 0)
    }
}

fn may_count(format: Value) -> bool {
    may_convert(format, 'n')
}

/// Whether a `printf` format may have this conversion.
fn may_convert(format: Value, conversion: char) -> bool {
    let is_global = format.kind() == crate::llvm::ValueKind::LLVMGlobalVariableValueKind;
    let content = (is_global && format.is_read_only())
        .then(|| format.initialiser())
        .flatten();
    let Some(text) = content.as_ref().and_then(Value::string) else {
        return true;
    };
    let is_modifier = |c: char| !c.is_ascii_alphabetic() || "hlLqjztwfI".contains(c);
    text.split('%')
        .skip(1)
        .any(|rest| rest.trim_start_matches(is_modifier).starts_with(conversion))
}

/// Intrinsics that only inform the optimiser, whatever they claim to do to memory.
pub fn is_annotation(call: Value) -> bool {
    const FAMILIES: [&str; 13] = [
        "assume",
        "lifetime.",
        "dbg.",
        "invariant.",
        "experimental.noalias.",
        "sideeffect",
        "donothing",
        "prefetch",
        "stacksave",
        "stackrestore",
        "fake.use",
        "pseudoprobe",
        "var.annotation",
    ];
    call.intrinsic()
        .is_some_and(|name| FAMILIES.iter().any(|family| name.starts_with(family)))
}

/// The lower half of the integers of this width.
pub fn non_negative(bits: u32) -> crate::survey::Range {
    (
        looprank_cfg::program::Signedness::Signed,
        0,
        (1 << (bits - 1)) - 1,
    )
}

/// A compiler may turn copies, arithmetic and other library calls into calls to these.
pub fn may_be_called_by_the_compiler(name: &str) -> bool {
    let is_helper = [
        "si2", "si3", "si4", "di2", "di3", "di4", "ti3", "hi3", "hi4", "qi3", "qi4", "sf2", "sf3",
        "df2", "df3",
    ]
    .iter()
    .any(|mode| name.ends_with(mode));
    matches!(
        name,
        "memcpy"
            | "memmove"
            | "memset"
            | "memcmp"
            | "bcmp"
            | "strlen"
            | "malloc"
            | "calloc"
            | "free"
    ) || name.starts_with("__aeabi_")
        || (name.starts_with("__") && is_helper)
}
