//! The macros that implement the `unsafe` traits for a program's own types. Each names all the fields or variants in a
//! pattern, so that none can be left out or named twice.

/// For a scope that is part of whatever holds it.
#[doc(hidden)]
#[macro_export]
macro_rules! pagan_inline {
    ($scope:ident { $($field:ident),* $(,)? }) => {
        const _: () = {
            // Hides any constant of this name, which the parameter below would otherwise be a pattern for.
            fn _tracer() {}
            // SAFETY: reports each field once.
            unsafe impl $crate::pagan::prelude::Trace for $scope {
                #[inline]
                fn trace(&self, _tracer: &mut $crate::pagan::prelude::Tracer) {
                    let $scope { $($field: _),* } = self;
                    $($crate::pagan::prelude::Trace::trace(&self.$field, _tracer);)*
                }
            }
        };
    };
}

/// For a scope that can be on the heap.
#[doc(hidden)]
#[macro_export]
macro_rules! pagan_trace {
    ($scope:ident { $($field:ident),* $(,)? }) => {
        $crate::pagan_inline!($scope { $($field),* });
        // SAFETY: returns the one static.
        unsafe impl $crate::pagan::prelude::Traced for $scope {
            #[inline(always)]
            fn class() -> &'static $crate::pagan::prelude::Class {
                static CLASS: $crate::pagan::prelude::Class = $crate::pagan::prelude::Class::of_scope::<$scope>();
                &CLASS
            }
        }
    };
}

/// For a scope that never changes and has no identity, so that a copy is as good as a reference. One that is `boxed`
/// goes to the heap to become a dynamic value.
#[doc(hidden)]
#[macro_export]
macro_rules! pagan_copied {
    ($scope:ident { $($field:ident),* $(,)? }, boxed) => {
        $crate::pagan_trace!($scope { $($field),* });
        const _: () = {
            fn _value() {}
            $crate::pagan_copied!(@with $scope { $($field),* }
                const CYCLIC: $crate::rust::bool = <$scope as $crate::pagan::prelude::Scope>::CYCLIC;

                fn into_value(self) -> $crate::pagan::Value {
                    $crate::pagan::prelude::Repr::into_value($crate::pagan::prelude::Gc::new(self))
                }

                fn from_value(_value: $crate::pagan::Value) -> $scope {
                    $crate::rust::Clone::clone(&*$crate::pagan::prelude::Repr::cast::<$crate::pagan::prelude::Gc<$scope>>(_value))
                }
            );
        };
    };
    ($scope:ident { $($field:ident),* $(,)? } $(, cyclic: $cyclic:literal)?) => {
        $crate::pagan_inline!($scope { $($field),* });
        $crate::pagan_copied!(@with $scope { $($field),* } $(const CYCLIC: $crate::rust::bool = $cyclic;)?);
    };
    (@with $scope:ident { $($field:ident),* } $($items:tt)*) => {
        impl $crate::rust::Clone for $scope {
            #[inline(always)]
            fn clone(&self) -> $scope {
                $scope { $($field: $crate::pagan::prelude::duplicate(&self.$field)),* }
            }
        }
        // SAFETY: cloning it only clones `Repr`s.
        unsafe impl $crate::pagan::prelude::Repr for $scope { $($items)* }
    };
}

/// For an `enum` of the kinds that a value can have.
#[doc(hidden)]
#[macro_export]
macro_rules! pagan_kinds {
    ($union:ident { $($kind:ident),* $(,)? } $(, cyclic: $cyclic:literal)?) => {
        const _: () = {
            fn _tracer() {}
            fn _content() {}
            impl $crate::rust::Clone for $union {
                #[inline(always)]
                fn clone(&self) -> $union {
                    // The arms only count, so those that are alike become one, and no jump table is left.
                    match self {
                        $($union::$kind(_content) => $crate::pagan::prelude::count_clone(_content),)*
                    }
                    // SAFETY: the copy owns what has just been counted.
                    unsafe { (self as *const $union).read() }
                }
            }
            // SAFETY: reports what the variant owns.
            unsafe impl $crate::pagan::prelude::Trace for $union {
                #[inline]
                fn trace(&self, _tracer: &mut $crate::pagan::prelude::Tracer) {
                    match self {
                        $($union::$kind(_content) => $crate::pagan::prelude::Trace::trace(_content, _tracer),)*
                    }
                }
            }
            // SAFETY: cloning it only clones a `Repr`.
            unsafe impl $crate::pagan::prelude::Repr for $union {
                $(const CYCLIC: $crate::rust::bool = $cyclic;)?
            }
        };
    };
}

/// Clones what is safe to clone while it is in a slot.
#[inline(always)]
pub fn duplicate<T: super::repr::Repr>(value: &T) -> T {
    value.clone()
}

/// Counts what a clone of `value` would own.
#[inline(always)]
pub fn count_clone<T: super::repr::Repr>(value: &T) {
    std::mem::forget(value.clone());
}
