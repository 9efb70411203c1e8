//! Reads back what `--json` wrote: its keys, and the numbers and names in them.

use std::collections::BTreeMap;
use std::fmt;

use hyperdense::{Axis, Decimal};
use hyperdense_io::Source;
use hyperdense_io::internal::parse_position;
use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use crate::request::{Request, Side, whole};

/// Numbers stay text until they are parsed exactly, and a name may be a string, a position or a segment.
pub(super) type Raw<'a> = &'a RawValue;

/// The keys of a result, each with its value as it is written.
pub(crate) struct Stated<'a>(BTreeMap<String, Raw<'a>>);

#[derive(Deserialize)]
#[serde(expecting = "an object")]
struct StatedHoldout<'a> {
    #[serde(borrow)]
    share: Option<Raw<'a>>,
    from: Option<String>,
    #[serde(default)]
    refit: bool,
}

/// What an entry of `limits` says of the option that it comes from.
#[derive(Deserialize)]
#[serde(expecting = "an object")]
struct StatedOrigin<'a> {
    limit: Option<String>,
    #[serde(borrow)]
    current: Option<Raw<'a>>,
    most: Option<Raw<'a>>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object")]
struct StatedSegment<'a> {
    #[serde(default)]
    track: String,
    length: Option<f64>,
    #[serde(borrow)]
    start: Raw<'a>,
    end: Raw<'a>,
}

impl<'a> Stated<'a> {
    pub(crate) fn parse(text: &'a str) -> Result<Self, String> {
        serde_json::from_str(text).map_err(|error| error.to_string())
    }

    /// The value of a key, unless it is absent or null.
    pub(crate) fn get(&self, key: &str) -> Option<Raw<'a>> {
        self.0.get(key).copied().filter(|raw| raw.get() != "null")
    }

    /// Removes a key, and returns its value.
    pub(crate) fn take(&mut self, key: &str) -> Option<Raw<'a>> {
        self.0.remove(key)
    }

    /// Each key with its value, in the order of the alphabet.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (&str, Raw<'a>)> {
        self.0.iter().map(|(key, &raw)| (key.as_str(), raw))
    }

    /// The share of the hyperedges that the result did not see, or the time from which it saw none.
    pub(crate) fn holdout(&self) -> Result<(Option<Decimal>, Option<String>), String> {
        let Some(raw) = self.get("holdout") else {
            return Ok((None, None));
        };
        let StatedHoldout { share, from, refit } =
            parsed(raw).map_err(|reason| format!("in \"holdout\", {reason}"))?;
        // After a refit, the result itself has seen every hyperedge.
        Ok(if refit {
            (None, None)
        } else {
            (maybe(share)?, from)
        })
    }

    /// Gives a request the options that the result's limits come from, in the place of its own.
    pub(crate) fn copy_limits(&self, request: &mut Request) -> Result<(), String> {
        let fault = |reason: String| format!("in \"limits\", {reason}");
        request.limit.clear();
        request.max_changes = None;
        request.current = None;
        let origins: Vec<StatedOrigin> = self
            .get("limits")
            .map_or(Ok(Vec::new()), parsed)
            .map_err(fault)?;
        for origin in origins {
            request.limit.extend(origin.limit);
            if let (Some(current), Some(most)) = (origin.current, origin.most) {
                request.max_changes = Some(whole(most.get()).map_err(fault)?);
                request.current = Some(listed(&names(current, Axis::Numbers).map_err(fault)?));
            }
        }
        request.limit.dedup();
        Ok(())
    }

    /// The keys of each alternative.
    pub(crate) fn alternatives(raw: Raw<'a>) -> Result<Vec<Self>, String> {
        parsed(raw)
    }
}

/// A key that is stated twice is refused, since another reader might believe the value that was not checked.
impl<'de> Deserialize<'de> for Stated<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Stated(BTreeMap::new()))
    }
}

impl<'de> Visitor<'de> for Stated<'de> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<Map: MapAccess<'de>>(mut self, mut map: Map) -> Result<Self, Map::Error> {
        while let Some((key, raw)) = map.next_entry::<String, Raw>()? {
            if self.0.contains_key(&key) {
                return Err(de::Error::custom(format!(
                    "the key {key:?} is stated twice"
                )));
            }
            self.0.insert(key, raw);
        }
        Ok(self)
    }
}

/// Names, each once for each copy, as a list in which no name can be taken for a heading or a count.
pub(crate) fn listed(names: &[String]) -> Side {
    let mut copies = BTreeMap::<&str, u32>::new();
    for name in names {
        *copies.entry(name).or_default() += 1;
    }
    let vertices: Vec<&str> = copies.keys().copied().collect();
    let result = serde_json::json!({ "vertices": vertices, "copies": copies });
    Source::bytes("the result", result.to_string()).into()
}

pub(super) fn parsed<'a, Value: Deserialize<'a>>(raw: Raw<'a>) -> Result<Value, String> {
    serde_json::from_str(raw.get()).map_err(|error| error.to_string())
}

pub(super) fn names(raw: Raw, axis: Axis) -> Result<Vec<String>, String> {
    parsed::<Vec<Raw>>(raw)?
        .into_iter()
        .map(|raw| name(raw, axis))
        .collect()
}

/// An area has the decimal places of a cost and of a weight together, which is more than an input may have.
pub(crate) fn number(raw: Raw) -> Result<Decimal, String> {
    let long = || {
        let (whole, fraction) = raw.get().split_once('.')?;
        Some(Decimal::new(
            format!("{whole}{fraction}").parse().ok()?,
            fraction.len().try_into().ok()?,
        ))
    };
    raw.get()
        .parse()
        .or_else(|error: hyperdense::Error| long().ok_or_else(|| error.to_string()))
}

pub(super) fn maybe(raw: Option<Raw>) -> Result<Option<Decimal>, String> {
    raw.map(number).transpose()
}

/// The contents of a string, or the digits of a number.
pub(super) fn text(raw: Raw) -> String {
    serde_json::from_str(raw.get()).unwrap_or_else(|_| raw.get().into())
}

/// The name that the checker knows. That of a segment has its ends as numbers, even if they are times.
pub(super) fn name(raw: Raw, axis: Axis) -> Result<String, String> {
    if !raw.get().starts_with('{') {
        return Ok(text(raw));
    }
    let malformed = || format!("{} is not a segment", raw.get());
    let StatedSegment {
        track,
        length,
        start,
        end,
    } = serde_json::from_str(raw.get()).map_err(|_| malformed())?;
    let position = |end| {
        parse_position(axis, &text(end))
            .map(|position| position.to_string())
            .ok_or_else(malformed)
    };
    let start = position(start)?;
    let end = position(end)?;
    let [low, high] = [&start, &end].map(|position| position.parse().unwrap_or(f64::NAN));
    if let Some(length) = length
        && (high - low - length).abs() > 1e-14 * high.abs().max(low.abs())
    {
        return Err(format!(
            "the segment from {start} to {end} does not have the length {length}"
        ));
    }
    Ok(format!("{track}:{start}..{end}"))
}
