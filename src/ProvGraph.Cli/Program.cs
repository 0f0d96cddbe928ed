using System.Runtime.InteropServices;
using ProvGraph.Cli;
using ProvGraph.Cli.Terminal;

using var interruption = new CancellationTokenSource();

void Interrupt(PosixSignalContext signal)
{
    // The run ends by itself, once it has cancelled its query and removed its files.
    signal.Cancel = true;
    interruption.CancelAsync();
}

using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
return Application.Run(args, Host.OfProcess(), interruption.Token);
