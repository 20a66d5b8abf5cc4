//! Plots as SVG, in one style.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::prelude::*;
use saf_measure::Extent;
use serde::Deserialize;
use serde::de::{Deserializer, Error};

use crate::scenario::brief;

/// Plotters places points on whole pixels, so it draws this many times larger than is shown.
const FINE: u32 = 4;
const WIDTH: u32 = 900;
const FONT: &str = "system-ui, Helvetica, Arial, sans-serif";

pub const GREY: RGBColor = RGBColor(140, 148, 158);
pub const BLUE: RGBColor = RGBColor(0, 98, 190);
pub const ORANGE: RGBColor = RGBColor(230, 140, 20);
pub const GREEN: RGBColor = RGBColor(0, 140, 100);
pub const RED: RGBColor = RGBColor(200, 40, 40);
const INK: RGBColor = RGBColor(40, 46, 54);
const GRID: RGBColor = RGBColor(230, 233, 237);

pub type Points = Vec<(f64, f64)>;
type Drawn = Result<(), Box<dyn std::error::Error>>;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mark {
    Line,
    /// The points outline a filled area.
    Area,
    /// Bars that reach from x + the first number to x + the second.
    Bars(f64, f64),
    Dots,
}

#[derive(Deserialize)]
pub struct Series {
    /// Empty to stay out of the legend.
    pub label: String,
    #[serde(deserialize_with = "named_colour")]
    pub colour: RGBColor,
    pub mark: Mark,
    pub points: Points,
}

#[derive(Deserialize)]
pub struct Plot {
    pub title: String,
    pub x_label: String,
    pub series: Vec<Series>,
    /// Makes the y axis logarithmic, from this power of ten upwards.
    pub log_from: Option<i32>,
    /// Words beside points.
    pub notes: Vec<((f64, f64), String)>,
}

fn named_colour<'d, D: Deserializer<'d>>(deserializer: D) -> Result<RGBColor, D::Error> {
    let colours = [
        ("grey", GREY),
        ("blue", BLUE),
        ("orange", ORANGE),
        ("green", GREEN),
        ("red", RED),
    ];
    let name = String::deserialize(deserializer)?;
    let found = colours.into_iter().find(|it| it.0 == name);
    found
        .map(|it| it.1)
        .ok_or_else(|| D::Error::custom("no such colour"))
}

impl Series {
    pub fn new(
        label: &str,
        colour: RGBColor,
        mark: Mark,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        let points = points
            .into_iter()
            .filter(|(x, y)| x.is_finite() && y.is_finite());
        Self {
            label: label.into(),
            colour,
            mark,
            points: points.collect(),
        }
    }

    /// A limit at the height `y`.
    pub fn limit(label: &str, Extent(from, to): Extent, y: f64) -> Self {
        Self::new(label, RED, Mark::Line, [(from, y), (to, y)])
    }
}

/// The plots one above the other, each `height` high.
pub fn svg(plots: &[Plot], height: u32) -> String {
    let (width, height) = (WIDTH, height * plots.len().max(1) as u32);
    let mut drawing = String::new();
    let drawn = || -> Drawn {
        let page = SVGBackend::with_string(&mut drawing, (FINE * width, FINE * height))
            .into_drawing_area();
        page.fill(&WHITE)?;
        for (plot, area) in plots.iter().zip(page.split_evenly((plots.len().max(1), 1))) {
            plot.draw(&area)?;
        }
        Ok(page.present()?)
    }();
    let body = drawn
        .ok()
        .and_then(|()| drawing.split_once('>'))
        .map_or("</svg>", |(_, body)| body);
    let (fine_width, fine_height) = (FINE * width, FINE * height);
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {fine_width} {fine_height}" stroke-linejoin="round">{body}"#
    )
}

fn px(pixels: u32) -> i32 {
    (FINE * pixels) as i32
}

fn text(size: u32) -> TextStyle<'static> {
    (FONT, px(size)).into_font().color(&INK)
}

impl Plot {
    pub fn new(title: impl Into<String>, x_label: impl Into<String>, series: Vec<Series>) -> Self {
        Self {
            title: title.into(),
            x_label: x_label.into(),
            series,
            log_from: None,
            notes: Vec::new(),
        }
    }

    fn height_of(&self, y: f64) -> f64 {
        self.log_from
            .map_or(y, |lowest| y.log10().max(lowest.into()))
    }

    fn ranges(&self) -> (Range<f64>, Range<f64>) {
        let (mut across, mut up) = (Extent::default(), Extent::default());
        for &(x, y) in self.series.iter().flat_map(|series| &series.points) {
            across.include(x);
            up.include(self.height_of(y));
        }
        let has_dots = self
            .series
            .iter()
            .any(|series| matches!(series.mark, Mark::Dots));
        let mut heights = padded(up, 0.06);
        if let Some(lowest) = self.log_from {
            heights = lowest.into()..heights.end.max(f64::from(lowest) + 2.0);
        }
        (padded(across, if has_dots { 0.03 } else { 0.0 }), heights)
    }

    fn draw(&self, area: &DrawingArea<SVGBackend, Shift>) -> Drawn {
        self.draw_heading(area)?;
        let (across, up) = self.ranges();
        let mut chart = ChartBuilder::on(area)
            .margin_top(px(34))
            .margin_right(px(20))
            .x_label_area_size(px(44))
            .y_label_area_size(px(62))
            .build_cartesian_2d(across, up.clone())?;
        let y_label = |y: &f64| match self.log_from {
            None => tick(*y),
            Some(_) if (y - y.round()).abs() < 1e-9 => tick(10_f64.powf(y.round())),
            Some(_) => String::new(),
        };
        (chart.configure_mesh())
            .max_light_lines(0)
            .bold_line_style(GRID.stroke_width(FINE))
            .axis_style(GREY.stroke_width(FINE))
            .set_all_tick_mark_size(px(4))
            .label_style(text(15))
            .axis_desc_style(text(15))
            .x_desc(&self.x_label)
            .y_labels(if self.log_from.is_some() {
                (up.end - up.start) as usize + 2
            } else {
                7
            })
            .x_label_formatter(&|x| tick(*x))
            .y_label_formatter(&y_label)
            .draw()?;
        for Series {
            colour,
            mark,
            points,
            ..
        } in &self.series
        {
            let points = points.iter().map(|&(x, y)| (x, self.height_of(y)));
            let outline = || {
                PathElement::new(
                    points.clone().collect::<Points>(),
                    colour.stroke_width(FINE + 1),
                )
            };
            match *mark {
                Mark::Line => chart.draw_series([outline()])?,
                Mark::Area => {
                    chart.draw_series([Polygon::new(
                        points.clone().collect::<Points>(),
                        colour.mix(0.5),
                    )])?;
                    chart.draw_series([outline()])?
                }
                Mark::Bars(left, right) => {
                    let foot = self.log_from.map_or(up.start.max(0.0), |_| up.start);
                    chart.draw_series(points.filter(|(_, y)| *y > foot).map(|(x, y)| {
                        Rectangle::new([(x + left, foot), (x + right, y)], colour.filled())
                    }))?
                }
                Mark::Dots => chart.draw_series(
                    points.map(|at| Circle::new(at, px(3), colour.mix(0.55).filled())),
                )?,
            };
        }
        chart.draw_series(self.notes.iter().map(|((x, y), words)| {
            let beside = Text::new(words.clone(), (px(8), -px(12)), text(15));
            EmptyElement::at((*x, self.height_of(*y))) + beside
        }))?;
        Ok(())
    }

    /// The title on the left and the legend on the right, where neither hides data.
    fn draw_heading(&self, area: &DrawingArea<SVGBackend, Shift>) -> Drawn {
        let bold = (FONT, px(17), FontStyle::Bold).into_font().color(&INK);
        area.draw_text(
            &self.title.replace(char::is_control, " "),
            &bold,
            (px(62), px(12)),
        )?;
        let mut x = px(WIDTH - 10);
        for Series { label, colour, .. } in self
            .series
            .iter()
            .rev()
            .filter(|series| !series.label.is_empty())
        {
            x -= px(34 + 7 * label.chars().count() as u32);
            area.draw(&Rectangle::new(
                [(x, px(16)), (x + px(14), px(20))],
                colour.filled(),
            ))?;
            area.draw_text(label, &text(15), (x + px(19), px(13)))?;
        }
        Ok(())
    }
}

/// With `share` of the extent added at each end. It is never empty.
fn padded(Extent(lowest, highest): Extent, share: f64) -> Range<f64> {
    let size = lowest.abs().max(highest.abs());
    match highest - lowest {
        width if !width.is_finite() => 0.0..1.0,
        width if width <= 1e-7 * size + 1e-12 => {
            lowest - 0.05 * size.max(1e-6)..highest + 0.05 * size.max(1e-6)
        }
        width => lowest - share * width..highest + share * width,
    }
}

/// Without the rounding noise of the axis' arithmetic.
fn tick(value: f64) -> String {
    let rounded = format!("{value:.9e}").parse().unwrap_or(value);
    brief(if value.abs() < 1e-13 { 0.0 } else { rounded })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_data_constant_data_and_markup_still_give_a_well_formed_picture() {
        for points in [
            vec![],
            vec![(1.0, 0.0)],
            vec![(0.0, f64::NAN), (1.0, 5.0), (2.0, 5.0)],
        ] {
            for log_from in [None, Some(-2)] {
                let series = vec![Series::new("a", BLUE, Mark::Line, points.clone())];
                let picture = svg(
                    &[Plot {
                        log_from,
                        ..Plot::new("<b> & c", "x", series)
                    }],
                    200,
                );
                fmi_host::importer::xml::Element::parse(picture.as_bytes()).unwrap();
                assert!(picture.contains("&lt;b&gt; &amp; c"));
            }
        }
    }
}
