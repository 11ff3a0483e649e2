//! Names that are known, though they are never evaluated.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

type Words = LazyLock<FxHashSet<&'static str>>;

fn words(list: &'static str) -> FxHashSet<&'static str> {
    list.split_whitespace().collect()
}

/// Whether a function or command sets no variable, changes no argument, and gives no model: it plots,
/// prints, simulates or measures.
pub(in crate::read::text) fn is_inert(name: &str) -> bool {
    static INERT: Words = LazyLock::new(|| {
        words(
            "clc clf cla close format pkg restart with kill assume init_printing more warning error beep home \
             echo diary pause tic toc shg drawnow addpath cd pwd who whos help doc save print println printf \
             fprintf sprintf mprintf puts fdisp fflush show info num2str int2str mat2str strcat str repr string \
             latex printsys printmat mode funcprot xdel scf xgrid xtitle xlabel ylabel zlabel title \
             suptitle sgtitle legend grid hold box axis axes figure subplot subplots nexttile tiledlayout plot \
             plot2d plot3 stem stairs semilogx semilogy loglog scatter bar surf mesh contour quiver fill line \
             text annotate annotation xlim ylim xline yline axhline axvline xticks yticks gca gcf saveas \
             savefig exportgraphics tight_layout colorbar set_title set_xlabel set_ylabel set_xlim set_ylim \
             sgrid zgrid ngrid step impulse initial lsim dstep dimpulse dlsim csim dsimul flts sim ode ode45 \
             ode23 ode15s odeint solve_ivp lsode stepplot impulseplot lsimplot initialplot stepinfo step_info \
             step_response impulse_response initial_response forced_response input_output_response bode dbode \
             bodemag bodeplot bode_plot nyquist nyquistplot nyquist_plot nichols nicholsplot black sigma \
             sigmaplot margin allmargin marginplot stability_margins g_margin p_margin show_margins freqresp \
             frequency_response freqs freqz evalfr bandwidth rlocus rlocusplot rlocfind root_locus \
             root_locus_plot evans pzmap pzplot iopzmap plzr gangof4 gangoffourplot sisotool rltool ltiview \
             controlSystemDesigner linearSystemAnalyzer pidTuner rank matrix_rank cond norm hinfnorm ctrb obsv \
             cont_mat obsv_mat gram lyap dlyap residue ilaplace laplace gensig rng isinstance type enumerate \
             zip assert xset winsid graphics_toolkit set_printoptions dlmwrite csvwrite savemat ramp print_usage",
        )
    });
    INERT.contains(name.trim_end_matches('!'))
}

/// Whether a function prints its argument, and so may end a script in its place.
pub(in crate::read::text) fn is_printer(name: &str) -> bool {
    ["disp", "display", "print", "pprint", "pretty"].contains(&name)
}

/// Whether a function designs a controller or an observer.
pub(in crate::read::text) fn is_design(name: &str) -> bool {
    static DESIGNS: Words = LazyLock::new(|| {
        words(
            "lqr dlqr lqrd lqry lqi lqe dlqe lqg lqgreg lqgtrack kalman kalmd place acker place_poles \
             place_acker place_varga ppol care dare icare idare are ricc riccati solve_continuous_are \
             solve_discrete_are pidtune hinfsyn h2syn mixsyn musyn loopsyn ncfsyn reg estim",
        )
    });
    DESIGNS.contains(name)
}

/// Whether a function that is not evaluated gives a system.
pub(in crate::read::text) fn changes_model(name: &str) -> bool {
    static CHANGERS: Words = LazyLock::new(|| {
        words(
            "d2c d2d c2dm balred balreal modred baltrunc balanced_reduction model_reduction sminreal canon \
             canonical_form ss2ss similarity_transform prescale lft connect interconnect augw augstate \
             linearize linmod rss drss frd idtf idss tfest ssest n4sid ureal uss cont2discrete to_discrete \
             delay2z absorbDelay",
        )
    });
    CHANGERS.contains(name)
}

/// Whether a function can set any variable of its caller.
pub(in crate::read::text) fn is_loader(name: &str) -> bool {
    static LOADERS: Words = LazyLock::new(|| {
        words(
            "load loadmatfile eval evalc evalin assignin run source exec execstr execfile include includet \
             globals locals vars setattr uiopen uiimport keyboard Get",
        )
    });
    LOADERS.contains(name)
}

/// Whether a function of a well-known package changes an argument in place.
pub(in crate::read::text) fn is_mutator(name: &str, arguments: usize) -> bool {
    match name {
        "fill_diagonal" | "put" | "putmask" | "put_along_axis" | "copyto" | "shuffle" | "at" => true,
        // One more argument is where the result goes.
        "add" | "subtract" | "multiply" | "divide" | "matmul" | "dot" | "power" | "maximum" | "minimum" => {
            arguments > 2
        }
        "negative" | "abs" | "sqrt" | "exp" | "square" | "sin" | "cos" => arguments > 1,
        "clip" => arguments > 3,
        _ => false,
    }
}

/// Whether a function or a method may give its argument itself, and not a copy.
pub(in crate::read::text) fn is_view(name: &str) -> bool {
    static VIEWS: Words = LazyLock::new(|| {
        words(
            "asarray asanyarray asmatrix mat ascontiguousarray atleast_1d atleast_2d reshape ravel squeeze \
             transpose adjoint swapaxes view diagonal real imag vec flip flipud fliplr split hsplit vsplit \
             Symmetric Diagonal convert get values items enumerate zip list tuple dict",
        )
    });
    VIEWS.contains(name)
}

/// Whether an option or a property of a system only labels it.
pub(in crate::read::text) fn is_cosmetic(name: &str) -> bool {
    static LABELS: Words = LazyLock::new(|| {
        words(
            "name notes userdata statename inputname outputname stname inname outname stateunit inputunit \
             outputunit inputgroup outputgroup timeunit displayformat display_format u y inputs outputs states \
             input_labels output_labels state_labels input_prefix output_prefix state_prefix verbose sparse \
             storage datatype real positive scaled",
        )
    });
    LABELS.contains(&*name.to_ascii_lowercase())
}
