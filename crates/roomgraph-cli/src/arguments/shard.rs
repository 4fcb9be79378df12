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
        let numbers = text
            .split_once('/')
            .and_then(|(rank, count)| rank.parse().ok().zip(count.parse().ok()));
        let shard = numbers.map(|(rank, count)| Self { rank, count });
        shard
            .filter(|shard| (1..=shard.count).contains(&shard.rank))
            .ok_or("expected K/N, with K from 1 to N")
    }
}
