using ProvGraph.Core.Output.Bytes;
using ProvGraph.Core.Output.Wording;

namespace ProvGraph.Core.Output.Page;

/// <summary>A summary as a page with a card for each group. It needs no script.</summary>
internal static class SummaryPage
{
    public static void Write(Diagnosis diagnosis, Utf8Output output)
    {
        Html.Begin($"{diagnosis.Question}", "summary.css", output);
        output.WriteLine($"<main>\n<h1>{Html.Text($"{diagnosis.Question}")}</h1>\n<p>{Html.Text(diagnosis.Subject + diagnosis.Cause)}</p>");
        foreach (var rule in diagnosis.Rules)
        {
            output.WriteLine($"<p><code>{Html.Text(Labels.Of(rule))}</code></p>");
        }

        foreach (var (index, finding) in diagnosis.Findings.Index())
        {
            Write(finding, isClosest: index == 0 && diagnosis.Findings.Length > 1, output);
        }

        output.WriteLine($"{Html.ProgramOf(diagnosis.Program)}\n</main>");
        Html.End(output);
    }

    private static void Write(Finding finding, bool isClosest, Utf8Output output)
    {
        output.Write($"""
            <section>
            <h2>{(isClosest ? "Closest: " : "")}{Html.Text(finding.Title)} <span class="quiet">in {finding.Size}</span></h2>
            <div class="share" aria-hidden="true"><div style="width: {finding.Share * 100:0.#}%"></div></div>
            <ol class="goals">

            """);
        foreach (var goal in finding.Goals)
        {
            output.WriteLine($"""<li class="{(goal.Holds ? "green" : "red")}">{(goal.Holds ? '✓' : '✗')} <code>{Html.Text(goal.Text)}</code> {goal.Verdict}</li>""");
        }

        output.WriteLine("</ol>");
        if (!finding.Examples.IsEmpty)
        {
            var more = finding.Unlisted.IsZero ? "" : $"<li class=\"quiet\">and {Words.Number(finding.Unlisted)} more</li>";
            output.WriteLine($"<h3>For these values</h3>\n<ul>{Items(finding.Examples)}{more}</ul>");
        }

        if (!finding.Commands.IsEmpty)
        {
            output.WriteLine($"<h3>One level deeper</h3>\n<ul>{Items(finding.Commands)}</ul>");
        }

        output.WriteLine("</section>");
    }

    private static string Items(IEnumerable<string> texts) => string.Concat(texts.Select(text => $"<li><code>{Html.Text(text)}</code></li>"));
}
