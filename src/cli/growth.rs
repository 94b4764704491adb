//! `compare --family`: how the steps of a pivot grow, as tables and as a plot.

use std::io::Write;

use clusterflow::Options;
use clusterflow::compare::{Curve, Growth};
use plotters::coord::Shift;
use plotters::prelude::*;

use crate::arguments::Growing;
use crate::ending::Ending;
use crate::failure::{Exit, Failure};
use crate::output::{Output, print};
use crate::supervisor::{self, phase};

/// Each rule has a panel of this size, and so many stand in a row.
const PANEL: (u32, u32) = (330, 250);
const COLUMNS: usize = 3;

const CLUSTERED: RGBColor = RGBColor(0x00, 0x72, 0xb2);
const TWIN: RGBColor = RGBColor(0xd5, 0x5e, 0x00);

type Drawn = Result<(), Box<dyn std::error::Error>>;

pub fn growth(growing: &Growing, options: &Options) -> Result<Exit, Failure> {
    let Growing { family: families, sizes, seed, output } = growing;
    Ending::among(output.as_deref(), &[Ending::Svg], "`compare` draws .svg")?;
    let file = output.as_deref().map(|path| Output::open(Some(path))).transpose()?;
    let mut all = Vec::new();
    for &family in families {
        let growth =
            phase(format!("measuring {family}"), || Growth::of(family, sizes, *seed, options))?;
        if supervisor::was_interrupted() {
            return Ok(Exit::Stopped);
        }
        print(format_args!("{}{growth}", if all.is_empty() { "" } else { "\n" }))?;
        all.push(growth);
    }
    if let Some(mut file) = file {
        let mut picture = String::new();
        plot(&mut picture, &all)
            .map_err(|error| Failure::usage(format!("the plot cannot be drawn: {error}")))?;
        file.write(|out| out.write_all(picture.as_bytes()));
        file.finish()?;
    }
    Ok(Exit::Success)
}

fn plot(picture: &mut String, all: &[Growth]) -> Drawn {
    let rules = all.iter().flat_map(|growth| {
        growth
            .curves
            .chunk_by(|one, next| one.rule == next.rule)
            .map(move |curves| (growth, curves))
    });
    let panels: Vec<_> = rules.collect();
    let rows = panels.len().div_ceil(COLUMNS);
    let size = (PANEL.0 * COLUMNS as u32, PANEL.1 * rows as u32);
    let page = SVGBackend::with_string(picture, size).into_drawing_area();
    page.fill(&WHITE)?;
    for (area, (growth, curves)) in page.split_evenly((rows, COLUMNS)).iter().zip(panels) {
        panel(area, growth, curves)?;
    }
    Ok(page.present()?)
}

fn panel(area: &DrawingArea<SVGBackend, Shift>, growth: &Growth, curves: &[Curve]) -> Drawn {
    let points: Vec<_> = curves.iter().flat_map(|curve| growth.points(curve)).collect();
    let range = |coordinate: fn(&(f64, f64)) -> f64| {
        let all = || points.iter().map(coordinate);
        let [least, most] = [f64::min, f64::max].map(|pick| all().reduce(pick).unwrap_or(1.0));
        (10_f64.powf(least.log10().floor())..10_f64.powf(most.log10().floor() + 1.0)).log_scale()
    };
    let mut chart = ChartBuilder::on(area)
        .caption(format!("{} on {}", curves[0].rule, growth.family), ("sans-serif", 17))
        .margin(10)
        .x_label_area_size(35)
        .y_label_area_size(60)
        .build_cartesian_2d(range(|point| point.0), range(|point| point.1))?;
    let whole = |number: &f64| format!("{number:.0}");
    let mut mesh = chart.configure_mesh();
    mesh.x_desc("arcs").y_desc("steps of a pivot").x_labels(4).y_labels(5).max_light_lines(0);
    mesh.x_label_formatter(&whole).y_label_formatter(&whole).draw()?;
    for curve in curves {
        let (name, colour) = if curve.is_twin { ("twin", TWIN) } else { ("clusters", CLUSTERED) };
        let exponent = growth.exponent(curve).map(|exponent| format!(", exponent {exponent:.2}"));
        chart
            .draw_series(
                LineSeries::new(growth.points(curve), colour.filled().stroke_width(2))
                    .point_size(3),
            )?
            .label(format!("{name}{}", exponent.unwrap_or_default()))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 16, y)], colour.stroke_width(2)));
    }
    Ok(chart.configure_series_labels().position(SeriesLabelPosition::UpperLeft).draw()?)
}
