//! A bar chart of each workload's time, as a multiple of OCaml's.

use std::fmt::Write;

use crate::Row;

const WIDTH: f64 = 680.0;
/// The room for the names on the left, and for the figures on the right.
const LEFT: f64 = 110.0;
const RIGHT: f64 = 50.0;
const TOP: f64 = 56.0;
const BAR: f64 = 13.0;
const ROW: f64 = 36.0;
const SERIES: [(&str, &str); 2] = [("with reuse", "#1b6ca8"), ("--no-reuse", "#c9a227")];

pub fn svg(rows: &[Row]) -> String {
    let ratios = |row: &Row| [row.reuse, row.plain].map(|cost| cost.seconds / row.ocaml.seconds);
    let unit = (WIDTH - LEFT - RIGHT) / rows.iter().flat_map(ratios).fold(1.0, f64::max);
    let bottom = TOP + ROW * rows.len() as f64;
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{}\" \
         font-family=\"sans-serif\" font-size=\"12\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
         <path d=\"M{:.1} {}V{bottom}\" stroke=\"#888\" stroke-dasharray=\"4 3\"/>\n",
        bottom + 24.0,
        LEFT + unit,
        TOP - 6.0,
    );
    text(&mut svg, 8.0, 18.0, "Processor time, as a multiple of OCaml's (shorter is faster)");
    text(&mut svg, LEFT + unit - 18.0, bottom + 14.0, "OCaml");
    for (at, (name, colour)) in SERIES.into_iter().enumerate() {
        bar(&mut svg, LEFT + 110.0 * at as f64, 28.0, BAR, colour, name);
    }
    for (at, row) in rows.iter().enumerate() {
        let y = TOP + ROW * at as f64;
        text(&mut svg, 8.0, y + BAR + 4.0, &row.name);
        for (at, (ratio, (_, colour))) in ratios(row).into_iter().zip(SERIES).enumerate() {
            bar(&mut svg, LEFT, y + BAR * at as f64, ratio * unit, colour, &format!("{ratio:.2}"));
        }
    }
    svg + "</svg>\n"
}

fn bar(svg: &mut String, x: f64, y: f64, width: f64, colour: &str, label: &str) {
    _ = writeln!(
        svg,
        "<rect x=\"{x}\" y=\"{y}\" width=\"{width:.1}\" height=\"{BAR}\" fill=\"{colour}\"/>"
    );
    text(svg, x + width + 4.0, y + BAR - 2.0, label);
}

fn text(svg: &mut String, x: f64, y: f64, text: &str) {
    let text = text.replace('&', "&amp;").replace('<', "&lt;");
    _ = writeln!(svg, "<text x=\"{x:.1}\" y=\"{y}\">{text}</text>");
}
