//! How an external reference names its feature.

use crate::markup::{Markup, Part, Uri, put};
use roomgraph_model::{Place, Source};

/// The feature's file, as a URI reference.
#[derive(Clone, Copy)]
pub(super) struct System<'a>(pub &'a Source);

impl Part for System<'_> {
    fn put(self, out: &mut Markup) {
        put!(out, Uri(self.0.file_name(), if self.0.is_remote() { ":/?=" } else { "" }));
    }
}

/// The feature within its file: by its id, its line (RFC 5147) or a JSON pointer (RFC 6901).
pub(super) struct Pointer<'a>(pub &'a Source);

impl Part for Pointer<'_> {
    fn put(self, out: &mut Markup) {
        put!(out, System(self.0));
        match (&self.0.id, self.0.place) {
            (Some(id), _) => put!(out, "#", Uri(id, "/")),
            (None, Place::Line(line)) => put!(out, "#line=", line as usize - 1),
            (None, Place::Feature(i)) => put!(out, "#/features/", i),
            (None, Place::File) => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::markup::text_of;

    #[test]
    fn a_feature_is_named_by_its_id_or_else_its_place() {
        let pointer = |place, id: Option<&str>| {
            text_of(Pointer(&Source::new("my plan.csv".into(), place, id.map(String::from), None)))
        };
        assert_eq!(pointer(Place::File, Some("way/7 a")), "my%20plan.csv#way/7%20a");
        assert_eq!(pointer(Place::Line(3), None), "my%20plan.csv#line=2");
        assert_eq!(pointer(Place::Feature(3), None), "my%20plan.csv#/features/3");
    }
}
