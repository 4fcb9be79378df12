//! The value of `--shard`.

use std::str::FromStr;

/// One of `count` shares of a batch. `rank` is counted from 1.
#[derive(Clone, Copy)]
pub struct Shard {
    pub rank: u64,
    pub count: u64,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let usage = "expected K/N, with K from 1 to N";
        let (rank, count) = text.split_once('/').ok_or(usage)?;
        let (rank, count) = rank.parse().ok().zip(count.parse().ok()).ok_or(usage)?;
        if (1..=count).contains(&rank) { Ok(Self { rank, count }) } else { Err(usage) }
    }
}
