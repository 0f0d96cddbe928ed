using System.Diagnostics;
using System.Globalization;

namespace ProvGraph.Benchmarks;

internal sealed record Measure(double Seconds, long Megabytes)
{
    public override string ToString() => Seconds < 1 ? $"{Seconds * 1000:F0} ms" : $"{Seconds:F2} s";
}

/// <summary>A program to run, and the exit code that it has to give.</summary>
internal sealed record Command(string Program, string[] Arguments, int ExitCode = 0)
{
    /// <summary>Runs the commands in turn, after one round to warm up. Each gets its median time and its highest peak of memory.</summary>
    public static Measure[] Race(int runs, params Command[] commands)
    {
        var rounds = Enumerable.Range(0, runs + 1).Select(_ => commands.Select(command => command.Time()).ToArray()).ToList()[1..];
        return [.. commands.Select((_, i) => new Measure(rounds.Select(round => round[i].Seconds).Order().ElementAt(runs / 2), rounds.Max(round => round[i].Megabytes)))];
    }

    public IEnumerable<string> Lines()
    {
        using var process = Process.Start(new ProcessStartInfo(Program, Arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        var error = process.StandardError.ReadToEndAsync();
        while (process.StandardOutput.ReadLine() is { } line)
        {
            yield return line;
        }

        process.WaitForExit();
        Check(process.ExitCode, error.Result);
    }

    public string Output() => string.Join('\n', Lines());

    // The whole process, with its output to the null device. GNU time reports its peak memory.
    private Measure Time()
    {
        var start = Stopwatch.GetTimestamp();
        using var process = Process.Start(new ProcessStartInfo("sh", ["-c", "exec /usr/bin/time -f %M \"$@\" >/dev/null", "sh", Program, .. Arguments]) { RedirectStandardError = true });
        var error = process.StandardError.ReadToEnd();
        process.WaitForExit();
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        Check(process.ExitCode, error);
        return new Measure(seconds, long.Parse(error.TrimEnd().Split('\n')[^1], CultureInfo.InvariantCulture) / 1024);
    }

    private void Check(int exitCode, string error)
    {
        if (exitCode != ExitCode)
        {
            throw new InvalidOperationException($"{Program} {string.Join(' ', Arguments)} gave exit code {exitCode}:\n{error}");
        }
    }
}
