using System.Diagnostics;
using System.Text;
using ProvGraph.Cli;
using ProvGraph.Cli.Terminal;

namespace ProvGraph.Tests.Support;

internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    /// <summary>The output of a run that has to succeed.</summary>
    public string Succeeded()
    {
        Assert.True(ExitCode == 0, $"exit {ExitCode}: {Error}");
        return Output;
    }
}

/// <summary>Runs the command line.</summary>
internal static class Tool
{
    /// <summary>The built program, for tests that need a process of its own.</summary>
    public static string Executable { get; } = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "provgraph.exe" : "provgraph");

    public static Outcome Run(params string[] arguments) => Run(arguments, "");

    /// <summary>Runs a command on a program that comes from standard input.</summary>
    public static Outcome OnProgram(string program, string verb, params string[] arguments) => Run([verb, "-", .. arguments], program);

    /// <summary>Runs in this process, with none of its environment variables.</summary>
    public static Outcome Run(string[] arguments, string input, bool onTerminal = false, Dictionary<string, string> environment = null)
    {
        using MemoryStream stdin = new(Encoding.UTF8.GetBytes(input)), stdout = new(), stderr = new();
        var host = new Host(stdin, stdout, stderr, name => environment?.GetValueOrDefault(name)) { OutputIsTerminal = onTerminal };
        var code = Application.Run(arguments, host, TestContext.Current.CancellationToken);
        return new Outcome(code, Encoding.UTF8.GetString(stdout.ToArray()), Encoding.UTF8.GetString(stderr.ToArray()));
    }

    public static Process Start(string program, IEnumerable<string> arguments, string folder = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
            WorkingDirectory = folder ?? "",
        };
        start.Environment.Remove("PROVGRAPH_DB");
        start.Environment["PATH"] = AppContext.BaseDirectory + Path.PathSeparator + start.Environment["PATH"];
        return Process.Start(start);
    }

    public static Outcome Finish(Process process)
    {
        using (process)
        {
            process.StandardInput.Close();
            var error = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new Outcome(process.ExitCode, output, error.Result);
        }
    }

    /// <summary>Runs a shell command in which <c>provgraph</c> is the built program.</summary>
    public static Outcome Shell(string command, string folder) => Finish(Start(Prerequisite.Program("bash"), ["-c", command], folder));
}
