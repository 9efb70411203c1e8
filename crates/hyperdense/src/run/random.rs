//! The one source of random choices.

/// The random generator. It is named, because the standard ones differ between versions.
pub(crate) type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// A number between the two, whose logarithm is uniform.
pub(crate) fn random_scale(random: &mut Random, least: f64, most: f64) -> f64 {
    least * (most / least).max(1.0).powf(rand::RngExt::random(random))
}
