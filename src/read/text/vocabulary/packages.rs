//! Python's and Julia's packages, as far as they change what a name means.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read::text) enum Package {
    /// Its arrays multiply entry by entry.
    NumPy,
    SciPy,
    /// `scipy.signal`, whose systems keep the arrays that they are given.
    Signal,
    SymPy,
    Control,
    /// Another well-known one, whose functions change none of their arguments.
    Standard,
    /// Plots, solvers and random numbers.
    Inert,
    /// The user's own, or one that is not known.
    Other,
}

impl Package {
    /// The package of this name in an import.
    pub fn named(name: &str) -> Self {
        match name {
            "numpy" | "pylab" | "jax" | "autograd" => Self::NumPy,
            "scipy" => Self::SciPy,
            "sympy" | "sage" | "symengine" => Self::SymPy,
            "control" | "ControlSystems" | "ControlSystemsBase" => Self::Control,
            "math" | "cmath" | "fractions" | "copy" | "LinearAlgebra" | "__future__" | "typing" => {
                Self::Standard
            }
            "matplotlib" | "mpl_toolkits" | "seaborn" | "plotly" | "bokeh" | "pandas" | "os" | "sys"
            | "time" | "warnings" | "logging" | "IPython" | "ipywidgets" | "pprint" | "cvxpy" | "slycot"
            | "Plots" => Self::Inert,
            _ => Self::Other,
        }
    }

    /// The package that a name usually stands for, in a text pasted without its imports.
    pub fn by_custom(name: &str) -> Option<Self> {
        match name {
            "np" => Some(Self::NumPy),
            "sp" | "sym" | "smp" => Some(Self::SymPy),
            "ct" | "ctrl" => Some(Self::Control),
            "linalg" => Some(Self::Standard),
            "signal" => Some(Self::Signal),
            "plt" => Some(Self::Inert),
            "sys" | "os" | "time" | "copy" => None,
            _ => Some(Self::named(name)).filter(|&package| package != Self::Other),
        }
    }

    /// The package that a module within this one counts as.
    pub fn inner(self, name: &str) -> Option<Self> {
        match (self, name) {
            (Self::SciPy, "signal") => Some(Self::Signal),
            (Self::SciPy, "integrate" | "optimize" | "interpolate") | (Self::NumPy, "random") => {
                Some(Self::Inert)
            }
            // These give familiar names other meanings.
            (Self::NumPy, "matlib" | "polynomial") | (Self::SciPy, "sparse") | (Self::SymPy, "physics") => {
                Some(Self::Other)
            }
            (Self::Inert, "pylab") => Some(Self::NumPy),
            (Self::Inert | Self::Other, _) | (_, "linalg" | "matlab" | "abc" | "constants" | "numpy") => {
                Some(self)
            }
            _ => None,
        }
    }
}
