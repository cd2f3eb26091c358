//! Adaptive quadrature, for the averages that kernels take over the past.

/// The Gauss–Lobatto rule of seven points on [-1, 1], as each node from 0 up and its weight. It
/// samples the ends, so a jump cannot hide between a panel's last node and its edge.
const LOBATTO: [[f64; 2]; 4] = [
    [0.0, 128.0 / 525.0],
    [0.468_848_793_470_714_2, 0.431_745_381_209_862_6],
    [0.830_223_896_278_567, 0.276_826_047_361_565_94],
    [1.0, 1.0 / 21.0],
];

const FIRST_PANELS: u32 = 4;
const MOST_PANELS: usize = 4000;

/// An integral, and that of the integrand's absolute value.
#[derive(Clone, Copy, Default)]
pub(super) struct Integral {
    pub value: f64,
    pub mass: f64,
}

struct Panel {
    from: f64,
    to: f64,
    integral: Integral,
    error: f64,
}

/// Integrates to `tolerance` times the mass, always halving the panel with the largest error.
/// `None` if the integrand is not finite or the budget of panels runs out.
pub(super) fn integrate(
    function: &mut impl FnMut(f64) -> f64,
    [from, to]: [f64; 2],
    tolerance: f64,
) -> Option<Integral> {
    let edge = |panel: u32| from + (to - from) * f64::from(panel) / f64::from(FIRST_PANELS);
    let mut panels = Vec::new();
    for panel in 0..FIRST_PANELS {
        let whole = rule(function, edge(panel), edge(panel + 1));
        panels.extend(halves(function, edge(panel), edge(panel + 1), whole));
    }
    while panels.len() < MOST_PANELS {
        let sum = |part: fn(&Panel) -> f64| panels.iter().map(part).sum::<f64>();
        let (error, mass) = (sum(|panel| panel.error), sum(|panel| panel.integral.mass));
        if !mass.is_finite() {
            return None;
        }
        if error <= tolerance * mass {
            return Some(Integral { value: sum(|panel| panel.integral.value), mass });
        }
        let worst =
            (0..panels.len()).max_by(|&a, &b| panels[a].error.total_cmp(&panels[b].error))?;
        let Panel { from, to, integral, .. } = panels.swap_remove(worst);
        panels.extend(halves(function, from, to, integral));
    }
    None
}

fn halves(
    function: &mut impl FnMut(f64) -> f64,
    from: f64,
    to: f64,
    whole: Integral,
) -> [Panel; 2] {
    let middle = from.midpoint(to);
    let (left, right) = (rule(function, from, middle), rule(function, middle, to));
    let error = 0.5 * (left.value + right.value - whole.value).abs();
    [
        Panel { from, to: middle, integral: left, error },
        Panel { from: middle, to, integral: right, error },
    ]
}

fn rule(function: &mut impl FnMut(f64) -> f64, from: f64, to: f64) -> Integral {
    let (middle, radius) = (from.midpoint(to), 0.5 * (to - from));
    let mut integral = Integral::default();
    for [node, weight] in LOBATTO {
        for at in [middle - radius * node, middle + radius * node] {
            let term = radius * weight * function(at.clamp(from, to));
            integral.value += term;
            integral.mass += term.abs();
        }
    }
    integral
}
