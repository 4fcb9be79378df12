//! `roomgraph info`.

use crate::arguments::Info;
use crate::run::{self, Console, Failure};

pub fn run(Info { output, inputs }: &Info, console: Console) -> Result<(), Failure> {
    let options = run::options(inputs)?;
    run::check_targets(inputs, &options, output)?;
    let converter = run::converter(inputs, options);
    let info = match output {
        None => converter.info()?,
        Some(path) if path.extension().is_some_and(|end| end.eq_ignore_ascii_case("svg")) => {
            // The picture is written even if no room is found, since it shows why.
            let (mut picture, mut written) = (converter.outputs()?, Ok(()));
            picture.check([path]).map_err(Failure::usage)?;
            let info = converter
                .info_with_picture(|drawn| written = picture.add(path, |out| drawn.write(out)));
            written.and_then(|()| picture.commit())?;
            info?
        }
        Some(path) => {
            return Err(Failure::usage(format!("{}: info draws only .svg", path.display())));
        }
    };
    console.print(&if console.json { info.to_json() } else { info.to_string() })
}
