//! Harmonic orders as text.

/// Signed orders as the `harmonics` parameter writes them: `-5,7,+11`, or `none`. An order has no
/// sign if both its sequences are there.
pub fn order_list(signed: &[i32]) -> String {
    if signed.is_empty() {
        return "none".into();
    }
    let word = |&order: &i32| match signed.contains(&-order) {
        true => (order > 0).then(|| order.to_string()),
        false => Some(format!("{order:+}")),
    };
    signed.iter().filter_map(word).collect::<Vec<_>>().join(",")
}

#[cfg(test)]
mod tests {
    use super::order_list;

    #[test]
    fn only_a_lone_sequence_has_a_sign() {
        assert_eq!(order_list(&[-5, 7, -7, 11]), "-5,7,+11");
        assert_eq!(order_list(&[]), "none");
    }
}
