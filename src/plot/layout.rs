//! From charts to a picture: rows of panels, a title above, and the legend to the right or below.

use super::axis::Axis;
use super::chart::Chart;
use super::legend::Legend;
use super::panel::Panel;
use super::shape::{Anchor, Picture, Point, Shape, text_width, wrapped};

const MARGIN: f64 = 14.0;
const TITLE_SIZE: f64 = 15.0;
const TITLE_LINE: f64 = 20.0;
/// Between panels side by side.
const GAP: f64 = 20.0;
/// For the ticks and the label under a panel.
const FOOT: f64 = 50.0;
const SMALLEST_PANEL: f64 = 60.0;

/// All that a picture shows.
#[derive(Clone, Debug, Default)]
pub(super) struct Sheet {
    pub title: String,
    pub rows: Vec<Vec<Chart>>,
    pub colour_bar: Option<Axis>,
    pub panel_height: Option<f64>,
    /// Of the whole picture.
    pub size: Option<Point>,
}

impl Sheet {
    fn columns(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0).max(1)
    }

    pub fn picture(&self) -> Picture {
        let charts: Vec<_> = self.rows.iter().flatten().collect();
        let legend = Legend::new(&charts, self.colour_bar.as_ref());
        let usual = [520.0, 380.0, 270.0, 220.0][self.columns().min(4) - 1];
        let usual =
            if charts.iter().any(|chart| chart.equal_scales) { f64::min(usual, 380.0) } else { usual };
        let mut panel = (usual, self.panel_height.unwrap_or(if self.rows.len() > 1 { 210.0 } else { 340.0 }));
        // Beside several panels, or in a narrow picture, the legend would squeeze the data.
        let is_below = self.colour_bar.is_none()
            && self
                .size
                .map_or(self.columns() > 1, |size| legend.width() > 0.22 * size.0 || self.columns() > 1);
        let Some(size) = self.size else { return self.arrange(panel, &legend, is_below) };
        // What lies around the panels hardly depends on their size, so a few corrections settle it.
        for _ in 0..4 {
            let found = self.arrange(panel, &legend, is_below).size;
            panel.0 = (panel.0 + (size.0 - 1.0 - found.0) / self.columns() as f64).max(SMALLEST_PANEL);
            panel.1 =
                (panel.1 + (size.1 - 1.0 - found.1) / self.rows.len().max(1) as f64).max(SMALLEST_PANEL);
        }
        let picture = self.arrange(panel, &legend, is_below);
        let side = |asked: f64, needed: f64| if needed > asked + MARGIN { needed } else { asked };
        Picture { size: (side(size.0, picture.size.0), side(size.1, picture.size.1)), ..picture }
    }

    /// Each panel, and whether its vertical axis is labelled. Neighbours that share one label it once.
    fn panels(&self, size: Point) -> Vec<Vec<(Panel<'_>, bool)>> {
        let shares = |a: &Chart, b: &Chart| std::ptr::eq(a, b) || a.y.is_shared && a.y == b.y;
        let mut rows = Vec::new();
        for row in &self.rows {
            let panel = |(column, chart)| {
                let fellows: Vec<_> =
                    self.rows.iter().flatten().filter(|other| shares(chart, other)).collect();
                (Panel::new(chart, &fellows, size), column == 0 || !shares(chart, &row[column - 1]))
            };
            rows.push(row.iter().enumerate().map(panel).collect());
        }
        rows
    }

    /// The picture whose panels have this size.
    fn arrange(&self, size: Point, legend: &Legend, is_below: bool) -> Picture {
        let (rows, mut shapes) = (self.panels(size), Vec::new());
        // Panels line up in columns, each after the widest labels in it.
        let (mut lefts, mut right) = (Vec::new(), MARGIN);
        for column in 0..self.columns() {
            let labelled = rows.iter().filter_map(|row| row.get(column)).filter(|panel| panel.1);
            lefts.push(right + labelled.map(|panel| panel.0.label_width()).fold(0.0, f64::max));
            right = lefts[column] + size.0 + GAP;
        }
        let width = right + if is_below { MARGIN / 2.0 } else { legend.width() + MARGIN };
        let fits = text_width(&self.title, TITLE_SIZE) <= width - lefts[0] - MARGIN;
        let (indent, mut top) = (if fits { lefts[0] } else { MARGIN }, MARGIN);
        for line in wrapped(&self.title, TITLE_SIZE, width - indent - MARGIN) {
            shapes.push(Shape::text(&line, (indent, top + TITLE_LINE / 2.0), TITLE_SIZE, Anchor::Start));
            top += TITLE_LINE;
        }
        top += if self.title.is_empty() { 0.0 } else { 8.0 };
        let mut first_top = None;
        for (row, charts) in rows.into_iter().zip(&self.rows) {
            top += if charts.iter().any(|chart| !chart.heading.is_empty()) { 24.0 } else { 2.0 };
            top += if first_top.is_some() { 8.0 } else { 0.0 };
            first_top.get_or_insert(top);
            for ((mut panel, labelled), &left) in row.into_iter().zip(&lefts) {
                panel.corner = (left, top);
                panel.draw(labelled, &mut shapes);
            }
            top += size.1 + FOOT;
        }
        let first_top = first_top.unwrap_or(top);
        let bottom = if is_below {
            let left = if legend.width() > width - lefts[0] { MARGIN } else { lefts[0].min(6.0 * MARGIN) };
            legend.draw_in_rows((left, top + 2.0), width - MARGIN, &mut shapes)
        } else {
            let bottom = (top - FOOT).max(first_top + legend.height());
            legend.draw((right, first_top), bottom, &mut shapes);
            bottom.max(top)
        };
        Picture { size: (width.ceil(), (bottom + MARGIN / 2.0).ceil()), shapes }
    }
}
