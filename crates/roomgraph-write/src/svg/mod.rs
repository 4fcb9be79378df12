//! Draws each floor with its graph, as panels of one SVG picture.

mod panel;
mod sheet;

use crate::markup::{Markup, put};
use roomgraph_model::IndoorModel;
use roomgraph_model::route::Route;
use sheet::Sheet;
use std::io::{self, Write};

/// The colours stay apart for colour-blind readers; they follow Okabe and Ito's palette.
const STYLE: &str = "<style>
text{font-family:sans-serif;fill:#222}
.title{font-size:15px;font-weight:bold}.key{font-size:12px}
.name{text-anchor:middle;fill:#444}
.cell{stroke:#555;stroke-width:.8;stroke-linejoin:round;fill-rule:evenodd;fill:#f4f1ea}
.corridor{fill:#d6ebf7}.stairs,.escalator,.ramp{fill:#f6e27f}.elevator{fill:#e6bcd3}
.door,.opening{fill:#e69f00}.exit{fill:#009e73}.wall{fill:#777;stroke:none}
.blocked{fill:#ddd}.void{fill:none;stroke-dasharray:3 3}
.way,.edge{fill:none;stroke-linejoin:round}
.way-door{stroke:#e69f00;stroke-width:4}.way-exit{stroke:#009e73;stroke-width:5}
.way-open{stroke:#fff;stroke-width:1.6;stroke-dasharray:4 2}
.edge{stroke:#0059a0;stroke-width:1.4}.closed{stroke:#999;stroke-width:.8;stroke-dasharray:2 3}
.way-virtual{stroke:#9cc3dc;stroke-width:1}.inferred{stroke:#e69f00;stroke-dasharray:2 2;fill:#fff}
.barred{stroke:#d55e00;stroke-dasharray:3 3}
.route{fill:none;stroke:#c2185b;stroke-width:3;stroke-linejoin:round}.stop{fill:#c2185b;stroke:#c2185b;stroke-width:2}.start{fill:#fff}
.node,.climb{fill:#0059a0}.climb{fill:#d55e00}
</style>\n";

pub fn write(
    model: &IndoorModel,
    route: Option<&Route>,
    out: &mut (dyn Write + Send),
) -> io::Result<()> {
    let levels = model.levels();
    let sheet = Sheet::new(model, levels.len());
    let (width, height) = sheet.size();
    let text = &mut Markup::new();
    put!(text, "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"", width, "\" height=\"", height);
    put!(text, "\" viewBox=\"0 0 ", width, " ", height, "\">\n", STYLE);
    put!(text, "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n");
    sheet.key(model, text);
    for (rank, level) in levels.into_iter().enumerate() {
        panel::draw(model, route, level, sheet.view(rank), text);
        out.write_all(text.as_bytes())?;
        text.clear();
    }
    out.write_all(b"</svg>\n")
}
