using ProvGraph.Core.Diagnostics;
using ProvGraph.Core.Graphs;
using ProvGraph.Core.Output.Bytes;
using ProvGraph.Core.Output.Wording;

namespace ProvGraph.Core.Output.Text;

/// <summary>A summary as a diagnosis, closest group first.</summary>
internal static class SummaryText
{
    private const int LongestListOfExamples = 90;

    public static void Write(Summary summary, OutputOptions options, Utf8Output output)
    {
        var ink = new Ink(options.Colour);
        var diagnosis = new Diagnosis(summary, options);
        output.WriteLine(ink.Bold(TerminalText.Escape(diagnosis.Subject)) + TerminalText.Escape(diagnosis.Cause) + (diagnosis.Findings.Length > 1 ? " The closest come first." : ""));
        foreach (var rule in diagnosis.Rules)
        {
            output.WriteLine(TerminalText.Escape(Labels.Of(rule)));
        }

        foreach (var finding in diagnosis.Findings)
        {
            output.WriteLine($"\n{ink.Bold(TerminalText.Escape(finding.Title))} in {finding.Size}");
            foreach (var goal in finding.Goals)
            {
                output.WriteLine($"  {ink.Marked(goal.Holds, TerminalText.Escape(goal.Text))} {goal.Verdict}");
            }

            foreach (var line in ExamplesOf(finding))
            {
                output.WriteLine($"  {TerminalText.Escape(line)}");
            }

            foreach (var command in finding.Commands)
            {
                output.WriteLine($"  {ink.Dim("next:")} {ink.Tag(TerminalText.Escape(command))}");
            }
        }
    }

    private static IEnumerable<string> ExamplesOf(Finding finding)
    {
        if (finding.Examples.IsEmpty)
        {
            return [];
        }

        string[] items = finding.Unlisted.IsZero ? [.. finding.Examples] : [.. finding.Examples, $"and {Words.Number(finding.Unlisted)} more"];
        var inOneLine = string.Join("; ", items);
        return inOneLine.Length <= LongestListOfExamples ? [$"for {inOneLine}"] : items.Select((item, index) => (index == 0 ? "for " : "    ") + item);
    }
}
