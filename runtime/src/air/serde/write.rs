//! Rust values to Air values.

use std::cell::Cell;
use std::fmt::LowerExp;
use std::mem::ManuallyDrop;

use serde::ser::{self, Error, Serialize, Serializer};

use super::{Converted, Fault, deeper};
use crate::air::Value;
use crate::air::syntax::excerpt;
use crate::air::value::{Decimal, Kind, Map, Val, is_key_character};

/// A [`Value`] is a newtype of this name. Our own writer takes it whole from [`OFFERED`], functions and all.
const WHOLE: &str = "$pentoxide::air::Value";

thread_local! {
    /// It is empty between calls, so it needs no destructor, and can be used in those of other thread-locals.
    static OFFERED: ManuallyDrop<Cell<Option<Val>>> = const { ManuallyDrop::new(Cell::new(None)) };
}

fn offer(value: Option<Val>) -> Option<Val> {
    OFFERED.with(|offered| offered.replace(value))
}

#[derive(Clone, Copy)]
pub struct Writer {
    pub depth: usize,
}

impl Writer {
    fn inside(self, value: impl Serialize) -> Converted<Val> {
        value.serialize(Writer { depth: deeper(self.depth)? })
    }

    fn collect(self, variant: Option<&'static str>) -> Converted<Collection> {
        Ok(Collection { outer: self, variant, items: Vec::new(), entries: Map::default(), key: Val::UNIT })
    }
}

fn key(text: &str) -> Converted<Val> {
    let is_key = text.chars().all(is_key_character);
    if is_key {
        Ok(Val::key(text))
    } else {
        Err(Fault::new(format_args!("{text:?} is no key: it is not printable ASCII")))
    }
}

fn tagged(variant: Option<&str>, content: Val) -> Converted<Val> {
    variant.map_or(Ok(content.clone()), |name| Ok(Val::map([(key(name)?, content)])))
}

fn decimal(float: impl LowerExp + Copy) -> Converted<Val> {
    Decimal::of_float(float).map(Val::new).ok_or_else(|| Fault::new(format_args!("Air has no {float:e}")))
}

macro_rules! scalars {
    ($($method:ident($source:ty) = $convert:expr;)*) => {$(
        fn $method(self, value: $source) -> Converted<Val> {
            $convert(value)
        }
    )*};
}

fn integer(value: impl Into<dashu_int::IBig>) -> Converted<Val> {
    Ok(Val::big(value.into()))
}

impl Serializer for Writer {
    type Ok = Val;
    type Error = Fault;
    type SerializeSeq = Collection;
    type SerializeTuple = Collection;
    type SerializeTupleStruct = Collection;
    type SerializeTupleVariant = Collection;
    type SerializeMap = Collection;
    type SerializeStruct = Collection;
    type SerializeStructVariant = Collection;

    scalars! {
        serialize_bool(bool) = |bit| Ok(Val::bit(bit));
        serialize_i8(i8) = integer; serialize_i16(i16) = integer; serialize_i32(i32) = integer;
        serialize_i64(i64) = integer; serialize_i128(i128) = integer;
        serialize_u8(u8) = integer; serialize_u16(u16) = integer; serialize_u32(u32) = integer;
        serialize_u64(u64) = integer; serialize_u128(u128) = integer;
        serialize_f32(f32) = decimal; serialize_f64(f64) = decimal;
        serialize_char(char) = |c| Ok(Val::text(c));
        serialize_str(&str) = |text| Ok(Val::text(text));
        serialize_bytes(&[u8]) = |bytes| Ok(Val::new(Vec::from(bytes)));
        serialize_unit_struct(&'static str) = |_| Ok(Val::UNIT);
    }

    fn serialize_unit(self) -> Converted<Val> {
        Ok(Val::UNIT)
    }

    fn serialize_none(self) -> Converted<Val> {
        Ok(Val::UNIT)
    }

    fn serialize_some<T: ?Sized + Serialize>(self, value: &T) -> Converted<Val> {
        self.inside(value).map(Val::cell)
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Converted<Val> {
        key(variant)
    }

    fn serialize_newtype_struct<T: ?Sized + Serialize>(self, name: &str, value: &T) -> Converted<Val> {
        offer(None).filter(|_| name == WHOLE).map_or_else(|| value.serialize(self), Ok)
    }

    fn serialize_newtype_variant<T: ?Sized + Serialize>(
        self,
        _: &str,
        _: u32,
        variant: &str,
        value: &T,
    ) -> Converted<Val> {
        tagged(Some(variant), self.inside(value).map_err(|fault| fault.in_entry(variant))?)
    }

    fn serialize_seq(self, _: Option<usize>) -> Converted<Collection> {
        self.collect(None)
    }

    fn serialize_tuple(self, _: usize) -> Converted<Collection> {
        self.collect(None)
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Converted<Collection> {
        self.collect(None)
    }

    fn serialize_tuple_variant(self, _: &str, _: u32, variant: &'static str, _: usize) -> Converted<Collection> {
        self.collect(Some(variant))
    }

    fn serialize_map(self, _: Option<usize>) -> Converted<Collection> {
        self.collect(None)
    }

    fn serialize_struct(self, _: &str, _: usize) -> Converted<Collection> {
        self.collect(None)
    }

    fn serialize_struct_variant(self, _: &str, _: u32, variant: &'static str, _: usize) -> Converted<Collection> {
        self.collect(Some(variant))
    }
}

/// A list or a map in the making.
pub struct Collection {
    outer: Writer,
    variant: Option<&'static str>,
    items: Vec<Val>,
    entries: Map,
    key: Val,
}

macro_rules! lists {
    ($($name:ident $method:ident)*) => {$(
        impl ser::$name for Collection {
            type Ok = Val;
            type Error = Fault;

            fn $method<T: ?Sized + Serialize>(&mut self, item: &T) -> Converted<()> {
                let item = self.outer.inside(item).map_err(|fault| fault.in_item(self.items.len()))?;
                self.items.push(item);
                Ok(())
            }

            fn end(self) -> Converted<Val> {
                tagged(self.variant, Val::new(self.items))
            }
        }
    )*};
}
lists!(SerializeSeq serialize_element SerializeTuple serialize_element);
lists!(SerializeTupleStruct serialize_field SerializeTupleVariant serialize_field);

impl ser::SerializeMap for Collection {
    type Ok = Val;
    type Error = Fault;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, value: &T) -> Converted<()> {
        let value = self.outer.inside(value)?;
        self.key = match (value.get::<String>(), value.as_integer(), value.as_bit()) {
            (Some(text), ..) => key(text)?,
            (_, Some(integer), _) => key(&integer.to_string())?,
            (.., Some(bit)) => key(&bit.to_string())?,
            _ if value.is_key() => value.clone(),
            _ => return Err(Fault::new(format_args!("{} cannot be a map's key", excerpt(&value)))),
        };
        Ok(())
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Converted<()> {
        let name = self.key.as_key().ok_or_else(|| Fault::new("a value came before its key"))?;
        self.entries.insert(&self.key, self.outer.inside(value).map_err(|fault| fault.in_entry(name))?);
        Ok(())
    }

    fn end(self) -> Converted<Val> {
        tagged(self.variant, Val::new(self.entries))
    }
}

macro_rules! structs {
    ($($name:ident)*) => {$(
        impl ser::$name for Collection {
            type Ok = Val;
            type Error = Fault;

            fn serialize_field<T: ?Sized + Serialize>(&mut self, name: &'static str, value: &T) -> Converted<()> {
                ser::SerializeMap::serialize_entry(self, name, value)
            }

            fn end(self) -> Converted<Val> {
                ser::SerializeMap::end(self)
            }
        }
    )*};
}
structs!(SerializeStruct SerializeStructVariant);

/// For another format, a key is a string, a cell is `Some`, and a pair is a sequence. Code and functions are errors.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        offer(Some(self.val.clone()));
        let result = serializer.serialize_newtype_struct(WHOLE, &Plain(&self.val, 0));
        offer(None);
        result
    }
}

/// A value, and its depth.
struct Plain<'a>(&'a Val, usize);

impl Serialize for Plain<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (value, depth) = (self.0, deeper(self.1).map_err(S::Error::custom)?);
        let refuse = || S::Error::custom(format_args!("{} cannot be serialized", excerpt(value)));
        if let Some(word) = value.as_word() {
            serializer.serialize_str(word)
        } else if let Some(bit) = value.as_bit() {
            serializer.serialize_bool(bit)
        } else if let Some(integer) = value.as_integer() {
            // Not every format has the wider ones.
            let integer = &*integer;
            match (integer.try_into(), integer.try_into(), integer.try_into(), integer.try_into()) {
                (Ok(n), ..) => serializer.serialize_i64(n),
                (_, Ok(n), ..) => serializer.serialize_u64(n),
                (_, _, Ok(n), _) => serializer.serialize_i128(n),
                (.., Ok(n)) => serializer.serialize_u128(n),
                _ => Err(refuse()),
            }
        } else if let Some(decimal) = value.get::<Decimal>() {
            let float = decimal.scientific().parse().ok().filter(|float: &f64| float.is_finite());
            serializer.serialize_f64(float.ok_or_else(refuse)?)
        } else if let Some(bytes) = value.get::<Vec<u8>>() {
            serializer.serialize_bytes(bytes)
        } else if let Some(map) = value.get::<Map>() {
            serializer.collect_map(map.iter().map(|(key, value)| (Plain(key, 0), Plain(value, depth))))
        } else if let Some([inner, _]) = value.parts(Kind::Cell) {
            serializer.serialize_some(&Plain(inner, depth))
        } else if value.is(Kind::List) || value.is(Kind::Pair) {
            serializer.collect_seq(value.children().map(|item| Plain(item, depth)))
        } else if value.is_unit() {
            serializer.serialize_unit()
        } else {
            Err(refuse())
        }
    }
}
