//! Compares and copies bytes. Most strings are words, for which a call of `memcmp` or `memcpy` costs more than the work.
//!
//! The first and the last `N` bytes cover any length from `N` to twice that.

use std::cmp::Ordering;
use std::ptr;

#[inline(always)]
fn ends<const N: usize>(bytes: &[u8]) -> (Option<&[u8; N]>, Option<&[u8; N]>) {
    (bytes.first_chunk(), bytes.last_chunk())
}

/// Against a literal, this comes to a comparison or two.
#[inline]
pub(super) fn equal(left: &[u8], right: &[u8]) -> bool {
    match right.len() {
        length if length != left.len() => false,
        0 => true,
        1 => left[0] == right[0],
        2..4 => ends::<2>(left) == ends(right),
        4..8 => ends::<4>(left) == ends(right),
        8..=16 => ends::<8>(left) == ends(right),
        _ => left == right,
    }
}

#[inline]
pub(super) fn compare(left: &[u8], right: &[u8]) -> Ordering {
    const BY_HAND: usize = 8;
    match left.iter().zip(right).take(BY_HAND).find(|(left, right)| left != right) {
        Some((left, right)) => left.cmp(right),
        None if left.len().min(right.len()) <= BY_HAND => left.len().cmp(&right.len()),
        None => left.cmp(right),
    }
}

/// # Safety
/// There is room for `bytes` at `target`, apart from them.
#[inline]
pub(super) unsafe fn copy(bytes: &[u8], target: *mut u8) {
    let (source, length) = (bytes.as_ptr(), bytes.len());
    // SAFETY: `count` is at most the length, so both copies lie within `bytes` and within their room.
    let copy_ends = |count: usize| unsafe {
        ptr::copy_nonoverlapping(source, target, count);
        ptr::copy_nonoverlapping(source.add(length - count), target.add(length - count), count);
    };
    match length {
        0 => {}
        1 => copy_ends(1),
        2..4 => copy_ends(2),
        4..8 => copy_ends(4),
        8..16 => copy_ends(8),
        16..=32 => copy_ends(16),
        // SAFETY: passed on from the caller.
        _ => unsafe { ptr::copy_nonoverlapping(source, target, length) },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_two_lengths_with_a_difference_anywhere_compare_as_slices_do() {
        let text = Vec::from_iter(b'A'..b'A' + 40);
        for (length, changed) in (0..=40).flat_map(|length| (0..=length).map(move |changed| (length, changed))) {
            let mut other = text[..length].to_vec();
            other.iter_mut().skip(changed).take(1).for_each(|byte| *byte = b'Z');
            for start in (0..=40).map(|length| &text[..length]) {
                assert_eq!((equal(start, &other), equal(&other, start)), (start == other, start == other));
                assert_eq!((compare(start, &other), compare(&other, start)), (start.cmp(&other), other[..].cmp(start)));
            }
        }
    }

    #[test]
    fn a_copy_of_any_length_writes_its_bytes_and_no_others() {
        for bytes in (1..=40).map(|end| Vec::from_iter(1..end)) {
            let mut target = vec![0; bytes.len() + 2];
            // SAFETY: the target is longer.
            unsafe { copy(&bytes, target.as_mut_ptr().add(1)) };
            assert_eq!(target, [&[0], &bytes[..], &[0]].concat());
        }
    }
}
