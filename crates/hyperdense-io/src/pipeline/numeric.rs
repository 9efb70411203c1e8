//! The fast path through lines of plain numbers.

use crate::collect::Sets;
use crate::limits::MOST_FIELDS;
use crate::text::Records;

/// The fast path: takes lines for as long as they hold only short plain numbers, each followed by
/// one separator or the end of the line.
pub(super) fn take_numeric_lines(
    records: &mut Records<'_>,
    end_numbers: impl Fn(&mut Sets) -> bool,
    sets: &mut Sets,
) {
    let bytes = records.rest();
    let stops = records.dialect.separator.bytes();
    let mut taken = 0;
    let mut lines = 0;
    let mut position = 0;
    while let Some((number, length)) = leading_number(&bytes[position..]) {
        sets.members.push(number);
        position += length;
        let after = bytes[position];
        if after != b'\n' {
            if after != stops[0] && after != stops[1] {
                break;
            }
            position += 1;
            if bytes[position] != b'\n' {
                continue;
            }
        }
        if sets.open_size() > MOST_FIELDS || !end_numbers(sets) {
            break;
        }
        position += 1;
        taken = position;
        lines += 1;
    }
    sets.members.truncate(sets.members.len() - sets.open_size());
    records.advance(taken, lines);
}

/// The plain number of at most nine digits that `bytes` start with, and its length.
///
/// Eight bytes are handled at once, because a loop over digits would mispredict its end.
#[inline]
fn leading_number(bytes: &[u8]) -> Option<(u32, usize)> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let word = u64::from_le_bytes(*bytes.first_chunk()?) ^ (0x30 * EACH);
    // A digit is now 0 to 9, so adding 0x76 sets the top bit of any other byte. A carry only spoils later bytes.
    let others = (word.wrapping_add(0x76 * EACH) | word) & (0x80 * EACH);
    let length = others.trailing_zeros() as usize / 8;
    if length == 0 || (length > 1 && bytes[0] == b'0') {
        return None;
    }
    // The first digit is the lowest byte. Each step joins neighbours: into 2, 4 and then 8 digits.
    let digits = word << (64 - 8 * length);
    let pairs = digits.wrapping_mul(10).wrapping_add(digits >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100).wrapping_add(pairs >> 16) & 0x0000_ffff_0000_ffff;
    let number = fours.wrapping_mul(10_000).wrapping_add(fours >> 32) as u32;
    match bytes.get(8) {
        Some(ninth @ b'0'..=b'9') if length == 8 => {
            Some((10 * number + u32::from(ninth - b'0'), 9))
        }
        _ => Some((number, length)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    proptest::proptest! {
        #[test]
        fn eight_bytes_at_once_agree_with_the_standard_parser(digits in "[0-9]{0,11}", after in "[^0-9]\\PC{8}") {
            let kept = &digits[..digits.len().min(9)];
            let expected = kept.parse::<u32>().ok().filter(|number| number.to_string() == kept);
            let found = leading_number(format!("{digits}{after}").as_bytes());
            proptest::prop_assert_eq!(found, expected.map(|number| (number, kept.len())));
        }
    }
}
