//! Air values to Rust values.

use std::str::FromStr;

use serde::de::value::{MapAccessDeserializer, SeqDeserializer, StrDeserializer};
use serde::de::{DeserializeSeed, Deserializer, Error, Expected, MapAccess, SeqAccess, Unexpected, Visitor};
use serde::forward_to_deserialize_any;

use super::{Converted, Fault, deeper};
use crate::air::value::{Kind, Map, Val};

#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub value: &'a Val,
    pub depth: usize,
}

impl<'a> Reader<'a> {
    fn inside(self, value: &'a Val) -> Converted<Reader<'a>> {
        Ok(Reader { value, depth: deeper(self.depth)? })
    }

    /// The value of the first of the `entries` is child number `first`.
    fn entries(
        self,
        first: usize,
        entries: impl Iterator<Item = (&'a Val, &'a Val)>,
    ) -> impl MapAccess<'a, Error = Fault> {
        Entries { outer: self, entries: (first..).zip(entries), current: None }
    }

    /// A number as the float `F`, rounded once. `None` for any other value.
    fn float<F: FromStr + Copy + Into<f64>>(self, expected: &dyn Expected) -> Option<Converted<F>> {
        let float = self.value.as_float::<F>().filter(|&float| float.into().is_finite());
        matches!(self.value.kind(), Kind::Integer | Kind::Decimal).then_some(())?;
        Some(float.ok_or_else(|| Fault::invalid_value(Unexpected::Other("a number too large for a float"), expected)))
    }

    fn word(self) -> Option<&'a str> {
        self.value.as_word()
    }
}

impl<'a> Deserializer<'a> for Reader<'a> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Converted<V::Value> {
        let (value, kind) = (self.value, self.value.kind());
        if let Some(word) = self.word() {
            visitor.visit_str(word)
        } else if let Some(bit) = value.as_bit() {
            visitor.visit_bool(bit)
        } else if let Some(integer) = value.as_integer() {
            let integer = &*integer;
            match (integer.try_into(), integer.try_into(), integer.try_into(), integer.try_into()) {
                (Ok(n), ..) => visitor.visit_u64(n),
                (_, Ok(n), ..) => visitor.visit_i64(n),
                (_, _, Ok(n), _) => visitor.visit_u128(n),
                (.., Ok(n)) => visitor.visit_i128(n),
                _ => Err(Fault::invalid_value(Unexpected::Other("an integer of more than 128 bits"), &visitor)),
            }
        } else if let Some(float) = self.float(&visitor) {
            visitor.visit_f64(float?)
        } else if let Some(bytes) = value.get::<Vec<u8>>() {
            visitor.visit_bytes(bytes)
        } else if let Some(map) = value.get::<Map>() {
            visitor.visit_map(self.entries(0, map.iter()))
        } else if let Some([inner, _]) = value.parts(Kind::Cell) {
            visitor.visit_some(self.inside(inner)?).map_err(|fault| fault.in_child(0))
        } else if let Some(items) =
            value.get::<Vec<Val>>().map(Vec::as_slice).or(value.parts(Kind::Pair).map(|parts| &parts[..]))
        {
            let mut access = Items { outer: self, items, next: 0 };
            let result = visitor.visit_seq(&mut access)?;
            if access.next < items.len() { Err(Fault::invalid_length(items.len(), &"fewer items")) } else { Ok(result) }
        } else if value.is_unit() {
            visitor.visit_unit()
        } else {
            Err(Fault::invalid_type(Unexpected::Other(&kind.described()), &visitor))
        }
    }

    /// The cell around a value that is there may be left out.
    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Converted<V::Value> {
        match self.value.kind() {
            Kind::Unit => visitor.visit_none(),
            Kind::Cell => self.deserialize_any(visitor),
            _ => visitor.visit_some(self.inside(self.value)?),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(self, _: &str, visitor: V) -> Converted<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    /// A variant is `Name`, `{Name : content}` or `Name : content`.
    fn deserialize_enum<V: Visitor<'a>>(self, _: &str, _: &[&str], visitor: V) -> Converted<V::Value> {
        let only_entry = self.value.get::<Map>().filter(|map| map.len() == 1).and_then(|map| map.iter().next());
        match (self.word(), only_entry.or(self.value.parts(Kind::Pair).map(|[name, content]| (name, content)))) {
            (Some(name), _) => visitor.visit_enum(StrDeserializer::new(name)),
            (_, Some(entry)) => {
                let entries = self.entries(usize::from(only_entry.is_none()), [entry].into_iter());
                visitor.visit_enum(MapAccessDeserializer::new(entries))
            }
            _ => Err(Fault::invalid_type(Unexpected::Other(&self.value.kind().described()), &visitor)),
        }
    }

    fn deserialize_seq<V: Visitor<'a>>(self, visitor: V) -> Converted<V::Value> {
        match self.value.get::<Vec<u8>>() {
            Some(bytes) => SeqDeserializer::new(bytes.iter().copied()).deserialize_any(visitor),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_tuple<V: Visitor<'a>>(self, _: usize, visitor: V) -> Converted<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'a>>(self, _: &str, _: usize, visitor: V) -> Converted<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_f32<V: Visitor<'a>>(self, visitor: V) -> Converted<V::Value> {
        match self.float(&visitor) {
            Some(float) => visitor.visit_f32(float?),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_f64<V: Visitor<'a>>(self, visitor: V) -> Converted<V::Value> {
        match self.float(&visitor) {
            Some(float) => visitor.visit_f64(float?),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'a>>(self, visitor: V) -> Converted<V::Value> {
        visitor.visit_unit()
    }

    forward_to_deserialize_any! {
        <V: Visitor<'a>>
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 char str string bytes byte_buf unit unit_struct map struct
        identifier
    }
}

struct Items<'a> {
    outer: Reader<'a>,
    items: &'a [Val],
    next: usize,
}

impl<'a> SeqAccess<'a> for Items<'a> {
    type Error = Fault;

    fn next_element_seed<T: DeserializeSeed<'a>>(&mut self, seed: T) -> Converted<Option<T::Value>> {
        let Some(item) = self.items.get(self.next) else { return Ok(None) };
        self.next += 1;
        let index = self.next - 1;
        seed.deserialize(self.outer.inside(item)?).map(Some).map_err(|fault| fault.in_item(index).in_child(index))
    }
}

struct Entries<'a, I> {
    outer: Reader<'a>,
    entries: I,
    current: Option<(usize, &'a str, &'a Val)>,
}

impl<'a, I: Iterator<Item = (usize, (&'a Val, &'a Val))>> MapAccess<'a> for Entries<'a, I> {
    type Error = Fault;

    fn next_key_seed<K: DeserializeSeed<'a>>(&mut self, seed: K) -> Converted<Option<K::Value>> {
        self.current =
            self.entries.next().map(|(index, (key, value))| (index, key.as_key().unwrap_or_default(), value));
        self.current
            .map(|(index, key, _)| seed.deserialize(Key(key)).map_err(|fault| fault.in_child(index)))
            .transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'a>>(&mut self, seed: V) -> Converted<V::Value> {
        let (index, key, value) = self.current.ok_or_else(|| Fault::new("a value was asked for before its key"))?;
        seed.deserialize(self.outer.inside(value)?).map_err(|fault| fault.in_entry(key).in_child(index))
    }
}

/// A map's key, which may spell an integer or a bit.
struct Key<'a>(&'a str);

macro_rules! parsed {
    ($($method:ident $visit:ident)*) => {$(
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Converted<V::Value> {
            match self.0.parse() {
                Ok(parsed) => visitor.$visit(parsed),
                Err(_) => visitor.visit_str(self.0),
            }
        }
    )*};
}

impl<'a> Deserializer<'a> for Key<'a> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Converted<V::Value> {
        visitor.visit_str(self.0)
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(self, _: &str, visitor: V) -> Converted<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'a>>(self, _: &str, _: &[&str], visitor: V) -> Converted<V::Value> {
        visitor.visit_enum(StrDeserializer::new(self.0))
    }

    parsed! {
        deserialize_bool visit_bool deserialize_i8 visit_i64 deserialize_i16 visit_i64 deserialize_i32 visit_i64
        deserialize_i64 visit_i64 deserialize_i128 visit_i128 deserialize_u8 visit_u64 deserialize_u16 visit_u64
        deserialize_u32 visit_u64 deserialize_u64 visit_u64 deserialize_u128 visit_u128
    }

    forward_to_deserialize_any! {
        <V: Visitor<'a>>
        f32 f64 char str string bytes byte_buf option unit unit_struct seq tuple tuple_struct map struct identifier
        ignored_any
    }
}
