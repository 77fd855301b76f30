//! C expressions for places in memory, found by descending through debug information's types.

use crate::{
    llvm::{Metadata, TypeInfo, TypeKind},
    survey::Records,
};
use looprank_cfg::program::{Signedness, Type};

/// An index as the source would write it, and the bytes that it moves by.
pub type Index = (String, i64);

#[derive(Clone)]
pub struct Expression {
    pub text: String,
    pub ty: Option<Metadata>,
    /// The text casts the memory to a type of this signedness.
    cast: Option<Signedness>,
}

/// What is looked for at a place.
#[derive(Clone, Copy)]
pub struct Scalar {
    pub ty: Type,
    pub size: u64,
}

impl Scalar {
    fn is(self, info: &TypeInfo) -> bool {
        match (self.ty, info.kind) {
            (Type::Pointer(_), TypeKind::Pointer) => info.size == self.size || info.size == 0,
            (Type::Integer(_), TypeKind::Signed | TypeKind::Unsigned)
            | (Type::Float | Type::Other, _) => info.size == self.size,
            _ => false,
        }
    }
}

impl Expression {
    pub fn new(text: String, ty: Option<Metadata>) -> Self {
        Self {
            text,
            ty,
            cast: None,
        }
    }

    pub fn signedness(&self) -> Option<Signedness> {
        if self.cast.is_some() {
            return self.cast;
        }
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

    /// A parameter, or if it is a structure that is passed as an integer, that integer.
    pub fn passed_as(self, records: &Records, ty: Type) -> Self {
        let is_record = self
            .ty
            .is_some_and(|ty| ty.type_info().kind == TypeKind::Record);
        let (true, Type::Integer(bits)) = (is_record, ty) else {
            return self;
        };
        let scalar = Scalar {
            ty,
            size: bits.div_ceil(8).into(),
        };
        let cast = || self.with_cast(false, 0, &[], ty, Signedness::Signed);
        self.part(records, 0, Vec::new(), scalar)
            .or_else(cast)
            .unwrap_or(self)
    }

    /// The scalar at this displacement in the object that `self` names.
    pub fn part(
        &self,
        records: &Records,
        offset: i64,
        indices: Vec<Index>,
        scalar: Scalar,
    ) -> Option<Self> {
        Descent {
            at: self.clone(),
            pointer: None,
            offset,
            indices,
        }
        .finish(records, scalar)
    }

    /// The same, counted from where `self` points. Unless the source `steps` the pointer, a place
    /// beyond its structure is a member of another one, to which the pointer was cast.
    pub fn pointee(
        &self,
        records: &Records,
        offset: i64,
        indices: Vec<Index>,
        scalar: Scalar,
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
        let is_open = || {
            info.kind == TypeKind::Record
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
                })
        };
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
            && !(offset >= 0 && descent.indices.iter().all(|index| index.1 != stride) && is_open())
        {
            if info.kind == TypeKind::Record && !steps {
                return None;
            }
            descent.subscript(stride);
        } else {
            descent.pointer = Some(self.postfix());
            descent.at.text = ["*", &self.text].concat();
        }
        descent.at.ty = Some(element);
        descent.finish(records, scalar)
    }

    fn points_to_arrays(&self) -> bool {
        let element = self.ty.and_then(|ty| ty.type_info().base);
        element.is_some_and(|element| element.type_info().kind == TypeKind::Array)
    }

    /// Where `self` has a type and the place is not of it, only a cast is true as written.
    pub fn with_cast(
        &self,
        is_pointer: bool,
        offset: i64,
        indices: &[Index],
        ty: Type,
        signedness: Signedness,
    ) -> Option<Self> {
        let is_variable_length = is_pointer && indices.len() > 1 && self.points_to_arrays();
        if (self.ty.is_none() && self.cast.is_none()) || is_variable_length {
            return None;
        }
        let target = match (ty, signedness) {
            (Type::Integer(bits), Signedness::Signed) => format!("int{bits}_t *"),
            (Type::Integer(bits), Signedness::Unsigned) => format!("uint{bits}_t *"),
            (Type::Pointer(_), _) => "void **".to_owned(),
            _ => return None,
        };
        let start = format!("{}{}", if is_pointer { "" } else { "&" }, self.text);
        let mut steps: String = indices
            .iter()
            .map(|(index, scale)| format!(" + {scale}*({index})"))
            .collect();
        if offset != 0 {
            steps += &format!(
                " {} {}",
                if offset < 0 { '-' } else { '+' },
                offset.unsigned_abs()
            );
        }
        let text = match indices {
            _ if steps.is_empty() => format!("*({target}){start}"),
            [(index, scale)]
                if offset == 0 && Some(*scale) == ty.bits().map(|bits| i64::from(bits / 8)) =>
            {
                format!("(({target}){start})[{index}]")
            }
            _ => format!("*({target})((char *){start}{steps})"),
        };
        Some(Self {
            text,
            ty: None,
            cast: Some(signedness),
        })
    }

    /// Without a type: `p->at8` is what lies 8 bytes from where `p` points.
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
    fn finish(mut self, records: &Records, scalar: Scalar) -> Option<Expression> {
        const DEEPEST: usize = 32;
        for _ in 0..DEEPEST {
            let info = self.at.ty?.type_info();
            match info.kind {
                TypeKind::Record => self.member(records, &info, scalar)?,
                TypeKind::Array => self.element(&info)?,
                _ => {
                    return (scalar.is(&info) && self.offset == 0 && self.indices.is_empty())
                        .then_some(self.at);
                }
            }
        }
        None
    }

    fn member(&mut self, records: &Records, record: &TypeInfo, scalar: Scalar) -> Option<()> {
        let offset = u64::try_from(self.offset).ok()?;
        // In a union, the first of the right type.
        let member = records.nearest_member(record, offset, |member| {
            let ty = member
                .base
                .filter(|_| member.offset == offset)
                .map(Metadata::type_info);
            let is_scalar =
                ty.is_some_and(|ty| !matches!(ty.kind, TypeKind::Record | TypeKind::Array));
            (
                !ty.is_some_and(|ty| scalar.is(&ty)),
                is_scalar,
                member.size < scalar.size,
            )
        })?;
        let name = member.name();
        if !name.is_empty() {
            self.at.text = match self.pointer.take() {
                Some(pointer) => [&pointer, "->", &name].concat(),
                None => [&self.at.postfix(), ".", &name].concat(),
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
