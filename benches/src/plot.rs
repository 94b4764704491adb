//! The log-log plot of time per pivot.

use std::path::Path;

use anyhow::Result;
use plotters::prelude::*;

/// Okabe and Ito's colours, which stay apart under colour blindness.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(0, 0, 0),
    RGBColor(230, 159, 0),
];

pub struct Curve {
    pub name: String,
    pub twin: bool,
    /// Arcs, and microseconds per pivot.
    pub points: Vec<(f64, f64)>,
}

impl Curve {
    /// The least-squares slope on logarithmic axes.
    pub fn exponent(&self) -> f64 {
        let mean = |of: &dyn Fn(f64, f64) -> f64| {
            self.points.iter().map(|(x, y)| of(x.ln(), y.ln())).sum::<f64>()
                / self.points.len() as f64
        };
        let (x, y) = (mean(&|x, _| x), mean(&|_, y| y));
        mean(&|a, b| (a - x) * (b - y)) / mean(&|a, _| (a - x) * (a - x))
    }
}

/// Each rule is followed by its twin, which is dashed in the same colour.
pub fn draw(path: &Path, curves: &[Curve]) -> Result<()> {
    let points = || curves.iter().flat_map(|curve| &curve.points);
    let range = |of: fn(&(f64, f64)) -> f64| {
        points().map(of).fold(f64::MAX, f64::min)..points().map(of).fold(0.0, f64::max)
    };
    let (arcs, times) = (range(|point| point.0), range(|point| point.1));
    let area = SVGBackend::new(path, (760, 520)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption("Time per pivot; plain twins are dashed", ("sans-serif", 22))
        .margin(20)
        .x_label_area_size(45)
        .y_label_area_size(70)
        .build_cartesian_2d(
            arcs.start.log2()..arcs.end.log2(),
            (times.start / 1.5..times.end * 3.0).log_scale(),
        )?;
    chart
        .configure_mesh()
        .x_labels(6)
        .x_label_formatter(&|log| format!("2^{log:.0}"))
        .y_label_formatter(&|time| format!("{time}"))
        .x_desc("arcs")
        .y_desc("microseconds")
        .label_style(("sans-serif", 16))
        .light_line_style(WHITE)
        .draw()?;
    for (index, curve) in curves.iter().enumerate() {
        let style = COLOURS[index / 2 % COLOURS.len()].stroke_width(2);
        let points = curve.points.iter().map(|&(arcs, time)| (arcs.log2(), time));
        if curve.twin {
            chart.draw_series(DashedLineSeries::new(points, 6, 5, style))?;
        } else {
            let series = chart.draw_series(LineSeries::new(points, style))?;
            series
                .label(&curve.name)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
        }
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 16))
        .background_style(WHITE)
        .draw()?;
    Ok(area.present()?)
}
