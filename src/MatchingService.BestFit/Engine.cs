using System.Diagnostics;
using System.Globalization;
using Google.OrTools.Sat;
using MatchingService.Core.Mechanisms;

namespace MatchingService.BestFit;

/// <summary>Runs CP-SAT within a request's effort and memory, and stops it when asked. It has one worker and counts steps, so that it always does the same.</summary>
internal sealed class Engine(double effort, SolveWatch watch)
{
    // The whole linear relaxation, solved to the end at the root, is what proves these models. Presolve and hints only slow it down.
    private const string Parameters =
        "num_workers:1 catch_sigint_signal:false linearization_level:2 root_lp_iterations:1000000 add_lp_constraints_lazily:false "
        + "cp_model_presolve:false cp_model_probing_level:0 symmetry_level:0";

    // The process grew by 100 to 160 bytes for each of a model's, from 0.3 MB to 7 MB. The rest is room for a long search.
    private const long BytesForAnyModel = 60_000_000;
    private const long BytesPerModelByte = 250;

    // Building and loading a model is work that the solver does not count.
    private const double EffortPerModelByte = 5e-7;

    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(50);

    private double spent;
    private long reserved;

    public double EffortLeft => effort - spent;

    /// <summary>The caller disposes of the solver.</summary>
    public (CpSolverStatus Status, CpSolver Solver) Run(CpModel model, double mostEffort)
    {
        watch.ThrowIfCancelled();
        var size = model.Model.CalculateSize();
        if (BytesForAnyModel + (BytesPerModelByte * size) - reserved is > 0 and var more)
        {
            watch.Reserve(more);
            reserved += more;
        }

        var (limit, clock) = (Math.Max(0.01, mostEffort), Stopwatch.StartNew());
        var solver = new CpSolver
        {
            StringParameters = string.Create(CultureInfo.InvariantCulture, $"{Parameters} max_deterministic_time:{limit:R}"),
        };
        CpSolverStatus status;

        // A stop that comes before the search has begun is lost, so it is repeated. The solver tells no progress, so that goes by the clock.
        void Look(object? _)
        {
            watch.Note(Math.Min(1, (spent + Math.Min(limit, clock.Elapsed.TotalSeconds)) / effort));
            if (watch.Cancellation.IsCancellationRequested)
            {
                solver.StopSearch();
            }
        }

        using (new Timer(Look, null, BetweenLooks, BetweenLooks))
        {
            status = solver.Solve(model);
        }

        spent += solver.Response!.DeterministicTime + (EffortPerModelByte * size);
        watch.Report(Math.Min(1, spent / effort));
        return status == CpSolverStatus.ModelInvalid ? throw new InvalidOperationException("The solver refused best-fit's model.") : (status, solver);
    }
}
