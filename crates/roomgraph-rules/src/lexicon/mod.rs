//! The lexicon: the words that roomgraph knows, and what a text that contains them stands for.
//!
//! The words are data, in the crate's folder `lexicon`, with a file for each language. Its
//! `README.md` explains the lists.

pub mod cad_layers;
pub mod captions;
pub mod room_names;
pub mod vocabulary;
mod word_lists;

pub use word_lists::{Words, classify, folded, split_words, words};
