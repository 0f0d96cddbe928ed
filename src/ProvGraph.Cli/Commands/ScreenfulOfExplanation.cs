using ProvGraph.Cli.Arguments;
using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Explaining.Diagnosing;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Explaining.Summaries;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Diagnostics;
using ProvGraph.Core.Output;
using ProvGraph.Core.Output.Diagnoses;

namespace ProvGraph.Cli.Commands;

/// <summary>
/// What a terminal gets when no format is asked for. A why-not that does not fit the screen gives way to its diagnosis.
/// Anything else is whole if it fits a few screens, or else gives way to its summary or its best derivations.
/// </summary>
internal sealed class ScreenfulOfExplanation(
    RunContext context, Workspace workspace, Session session, OutputOptions output)
{
    private const int MostLines = 150;
    private const int BestFew = 3;

    private ExplainOptions Options => context.Call.Explaining;

    public ExitCode Show()
    {
        // Each derivation takes a line at least.
        var mostDerivations = Math.Min(MostLines, Options.MaxDerivations ?? MostLines);
        var shown = Attempt(() => Explain(Options with { MaxDerivations = mostDerivations }));
        var isWanting = shown is not { FitsOneScreen: true, IsEmpty: false };
        if (isWanting && output.View == View.Graph && Attempt(Diagnose) is { } diagnosis)
        {
            return Write(diagnosis, shown is { IsEmpty: true } ? null : "its diagnosis");
        }

        if (shown is { Fits: true })
        {
            return Write(shown, null);
        }

        if (workspace.Program.Questions is [{ Kind: QuestionKind.WhyNot, Predicate.IsDerived: true } question]
            && Attempt(() => Summarize(question)) is { } summary)
        {
            return Write(summary, "its summary");
        }

        shown = Attempt(() => Explain(Options with { Top = BestFew, MaxDerivations = MostLines }));

        return shown is { Fits: true }
            ? Write(shown, $"the best {BestFew} derivations of each tuple")
            : Write(Explain(Options with { Top = 1 }, isLastAttempt: true), "the best derivation of each tuple");
    }

    private static Rendering? Attempt(Func<Rendering?> render)
    {
        try
        {
            return render();
        }
        catch (DiagnosticException refusal) when (refusal.Severity == Severity.LimitPassed)
        {
            return null;
        }
    }

    /// <param name="isLastAttempt">
    /// Whether a refusal ends the run, so that its query need not be read to the end.
    /// </param>
    private Rendering Explain(ExplainOptions options, bool isLastAttempt = false)
    {
        var attempt = session with { OutlivesLimits = !isLastAttempt };
        var (explanation, unmatched) = SqlFindings.Explain(context, attempt, workspace.Program, options);
        ExitCode Finish() => Advice.After(context, explanation, unmatched);

        return new Rendering(stream => Writers.Write(explanation, output, stream), Finish)
        {
            IsEmpty = explanation.Graph.NodeCount == 0,
        };
    }

    /// <summary>Null unless there is just one question, a why-not, and no row matches it.</summary>
    private Rendering? Diagnose()
    {
        var program = workspace.Program;
        var diagnosis = program.Questions is [{ Kind: QuestionKind.WhyNot } question]
            ? Diagnoser.Diagnose(session, program, question, Options)
            : null;
        return diagnosis is null
            ? null
            : new Rendering(stream => Writers.Write(diagnosis, output, stream), () => ExitCode.Done);
    }

    /// <summary>Null where the real total of a group says more than failed derivations do.</summary>
    private Rendering? Summarize(Question question)
    {
        var outliving = session with { OutlivesLimits = true };
        var summary = Summarizer.Summarize(outliving, workspace.Program, question, Options);
        return summary.HasOtherTotals ? null : new Rendering(
            stream => Writers.Write(summary, output with { View = View.Graph }, stream),
            () => Advice.After(context, summary));
    }

    private ExitCode Write(Rendering rendering, string? what)
    {
        workspace.Write(stream => stream.Write(rendering.FirstLines));
        if (what is not null)
        {
            var call = context.Call;
            var viewOption = call.View is { } view ? $" --view {view.ToString().ToLowerInvariant()}" : "";
            var command = ShellCommand.For(call, call.VerbName, call.Question) + viewOption;
            var shown = rendering.Fits ? what : $"the first {MostLines} lines of {what}";
            context.Messages.Note("");
            context.Messages.Note(
                $"The explanation is long, so this is {shown}. For the whole graph, within --max-derivations:");
            context.Messages.Note($"  {command} --format text");
            context.Messages.Note("or --top N for the best N of each tuple, or -o FILE.html for a page to explore.");
        }

        return rendering.Finish();
    }

    private sealed class Rendering
    {
        public Rendering(Action<Stream> write, Func<ExitCode> finish)
        {
            using var text = new MemoryStream();
            write(text);
            var all = text.GetBuffer().AsSpan(0, (int)text.Length);
            var end = 0;
            for (var line = 0; line < MostLines && all[end..].IndexOf((byte)'\n') is >= 0 and var length; line++)
            {
                end += length + 1;
            }

            (FirstLines, Fits, Finish) = (all[..end].ToArray(), end == all.Length, finish);
        }

        public byte[] FirstLines { get; }

        public bool Fits { get; }

        public bool FitsOneScreen => Fits && FirstLines.AsSpan().Count((byte)'\n') <= DiagnosisText.ScreenLines;

        /// <summary>Whether the question has no tuple to explain.</summary>
        public bool IsEmpty { get; init; }

        public Func<ExitCode> Finish { get; }
    }
}
