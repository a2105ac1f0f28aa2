using System.Runtime.InteropServices;
using MatchingService.Api.Hosting;

namespace MatchingService.Api.CommandLine;

/// <summary>Tidies up when a command is told to stop. The signal then ends the process as usual, whatever it is doing, and a shell sees which it was.</summary>
internal sealed class Interruption(Terminal terminal) : IDisposable
{
    private readonly PosixSignalRegistration[] signals = Array.ConvertAll(
        [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT],
        signal => PosixSignalRegistration.Create(signal, context => Stop(context.Signal, terminal))
    );

    public void Dispose() => Array.ForEach(signals, signal => signal.Dispose());

    private static void Stop(PosixSignal signal, Terminal terminal)
    {
        PartialFile.AbandonAll();
        terminal.Tell($"Stopped by {(signal == PosixSignal.SIGINT ? "Ctrl-C" : signal)}. No file was left half written.");
    }
}
