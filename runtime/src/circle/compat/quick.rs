//! The names and the types of the quick forms, which only have to compile.

use std::cmp::Ordering;

use super::{Globals, Val};

pub struct Small(());
pub struct Walk(());
pub struct Place(());

macro_rules! never_called {
    ($($visibility:vis fn $name:ident $parameters:tt -> $result:ty;)*) => {$(
        $visibility fn $name $parameters -> $result {
            unreachable!("a quick form is never called")
        }
    )*};
}

never_called! {
    pub fn add(_: i64, _: i64) -> Option<i64>;
    pub fn sub(_: i64, _: i64) -> Option<i64>;
    pub fn mul(_: i64, _: i64) -> Option<i64>;
    pub fn div(_: i64, _: i64) -> Option<i64>;
    pub fn rem(_: i64, _: i64) -> Option<i64>;
}

impl Small {
    never_called! {
        pub fn term(_: i64, _: i8) -> Small;
        pub fn constant(_: usize) -> Small;
        pub fn pair(_: i64, _: i64, _: i8) -> Option<Small>;
        pub fn step(self, _: i64, _: i8) -> Option<Small>;
        pub fn plus(self, _: Small) -> Option<Small>;
        pub fn minus(self, _: Small) -> Option<Small>;
        pub fn times(self, _: Small) -> Option<Small>;
        pub fn over(self, _: Small) -> Option<Small>;
        pub fn modulo(self, _: Small) -> Option<Small>;
        pub fn compare(self, _: Small) -> Option<Ordering>;
        pub fn is_true(self) -> Option<bool>;
        pub fn walk(self, _: i64) -> Walk;
    }
}

impl From<Small> for Val {
    never_called! {
        fn from(_: Small) -> Val;
    }
}

impl Place {
    never_called! {
        pub fn set(self, _: Val) -> Option<()>;
        pub fn increase(self, _: i64, _: i8) -> Option<()>;
        pub fn inner(self) -> Option<&'static mut Val>;
    }
}

pub trait Quick {
    never_called! {
        fn term(&self, _: i8) -> Option<i64>;
        fn small(&self) -> Option<Small>;
        fn walk(&self, _: i64) -> Walk;
        fn holds(&self) -> Option<bool>;
        fn enters(&self) -> Option<bool>;
        fn at(&self, _: Walk) -> Option<&Val>;
        fn element(&self, _: i64) -> Option<&Val>;
        fn field(&self, _: usize) -> Option<&Val>;
        fn at_mut(&mut self, _: Walk) -> Option<Place>;
        fn element_mut(&mut self, _: i64) -> Option<Place>;
        fn field_mut(&mut self, _: usize) -> Option<Place>;
    }
}

impl Quick for Val {}

impl Globals {
    never_called! {
        pub fn at(&self, _: Walk, _: usize) -> Option<&Val>;
        pub fn array_at(&self, _: Walk, _: usize) -> Option<&Val>;
        pub fn element(&self, _: i64) -> Option<&Val>;
        pub fn at_mut(&mut self, _: Walk, _: usize) -> Option<Place>;
        pub fn array_at_mut(&mut self, _: Walk, _: usize) -> Option<Place>;
        pub fn element_mut(&mut self, _: i64) -> Option<Place>;
    }
}
