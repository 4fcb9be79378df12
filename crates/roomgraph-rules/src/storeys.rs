//! Groups floors into storeys by their heights.

/// Floors less than this (m) above the lowest of a storey belong to it, so that a half landing
/// stays with the floor below it. Nobody can stand under them.
const STOREY_SPREAD: f64 = roomgraph_geometry::tolerance::HEADROOM;

/// A floor this near (m) to height zero is at its building's datum, where architects put the
/// ground floor.
pub const DATUM: f64 = 1.2;

/// Groups things into storeys by the heights of their floors. They must be in ascending order.
///
/// ```
/// let heights = [0.0, 0.4, 1.5, 3.0, 3.1];
/// let storeys: Vec<_> = roomgraph_rules::storeys::storeys(&heights, |z| *z).collect();
/// assert_eq!(storeys, [&[0.0, 0.4, 1.5][..], &[3.0, 3.1]]);
/// ```
pub fn storeys<T>(mut things: &[T], floor: impl Fn(&T) -> f64) -> impl Iterator<Item = &[T]> {
    std::iter::from_fn(move || {
        let lowest = floor(things.first()?);
        let count = things.partition_point(|thing| floor(thing) - lowest < STOREY_SPREAD).max(1);
        things.split_off(..count)
    })
}
