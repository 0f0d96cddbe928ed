using System.Numerics;
using System.Text.Json;
using ProvGraph.Core.Output;
using ProvGraph.Core.Output.Wording;

namespace ProvGraph.Tests.Core.Output;

public sealed class SummaryTests
{
    [Fact]
    public void The_text_is_a_diagnosis() => Assert.Equal(
        """
        Q('seattle', 'new york') is missing: all 4 derivations fail, in 2 ways. The closest come first.
        r1: Q(X, Y) :- Train(X, Z), Train(Z, Y), not Train(X, Y).

        r1 fails at goal 2 in 1 derivation (25%)
          ✓ Train('seattle', Z) holds
          ✗ Train(Z, 'new york') is missing
          ✓ not Train('seattle', 'new york') holds
          for Z = 'chicago'

        r1 fails at goals 1 and 2 in 3 derivations (75%)
          ✗ Train('seattle', Z) is missing
          ✗ Train(Z, 'new york') is missing
          ✓ not Train('seattle', 'new york') holds
          for Z = 'new york', 'seattle' and 'washington dc'

        """,
        Given.Summary(Programs.TrainsWhyNot).As(OutputFormat.Text));

    [Theory]
    [InlineData(Programs.Access + "WHYNOT May(cy).", "why PROGRAM \"Denied('cy')\"")]
    [InlineData("R(1, 2). P(X, Y) :- R(X, Y). Q(X) :- P(X, _). WHYNOT Q(2).", "summarize PROGRAM \"P(2, _)\"")]
    [InlineData("R(1, 2). Q(X) :- R(X, Y), not R(X, _). WHYNOT Q(1).", "why PROGRAM \"R(1, _)\"")]
    public void A_failed_goal_with_more_to_it_leads_one_level_deeper(string program, string command) =>
        Assert.Contains($"  next: provgraph {command}\n", Given.Summary(program).As(OutputFormat.Text));

    [Fact]
    public void Examples_of_several_variables_have_a_line_each() => Assert.Matches(
        @"\n  for X = \d, Y = \d\n(      X = \d, Y = \d\n){2}      and 6 more\n\z",
        Given.Summary("R(1). R(2). R(3). Q() :- R(X), R(Y), X + Y > 9. WHYNOT Q().").As(OutputFormat.Text));

    [Fact]
    public void No_command_leads_back_to_the_question() =>
        Assert.DoesNotContain("next:", Given.Summary("E(a, a). P(X) :- P(X), E(X, X). WHYNOT P(a).").As(OutputFormat.Text));

    [Theory]
    [InlineData(Programs.Trains + "WHYNOT Q('new york', seattle).", "No missing tuple matches Q('new york', 'seattle').\n")]
    [InlineData(Programs.Trains + "WHYNOT Train(seattle, Y).", "2 tuples of Train('seattle', Y) are missing: Train is stored and has no rules, so there is no derivation to fail.\n")]
    [InlineData("R(1). Q(a, X) :- R(X). WHYNOT Q(b, 1).", "Q('b', 1) is missing: no rule's head fits.\n")]
    public void A_summary_without_groups_says_why(string program, string text)
    {
        var summary = Given.Summary(program);

        Assert.Equal(text, summary.As(OutputFormat.Text));
        Assert.All([OutputFormat.Dot, OutputFormat.Svg, OutputFormat.Html], format => Assert.Contains(text.TrimEnd(), summary.As(format)));
        Schemas.AssertValid("summary", summary.As(OutputFormat.Json));
    }

    [Theory]
    [InlineData(1, 3, "33.3%")]
    [InlineData(4, 3425, "0.12%")]
    [InlineData(1, 10_000, "0.01%")]
    [InlineData(1, 1_178_299_837_176, "under 0.01%")]
    [InlineData(99_999, 100_000, "over 99.9%")]
    [InlineData(999, 1000, "99.9%")]
    [InlineData(7, 7, "100%")]
    public void A_share_is_never_rounded_to_nothing_or_all(long part, long whole, string share) => Assert.Equal(share, Words.Share(part, whole));

    [Fact]
    public void Json_has_exact_counts_of_any_size()
    {
        var small = Given.Summary(Programs.TrainsWhyNot);
        var huge = BigInteger.Pow(10, 400);

        var json = (small with { Groups = [.. small.Groups.Select(group => group with { Count = group.Count * huge })] }).As(OutputFormat.Json);

        Schemas.AssertValid("summary", json);
        Assert.Equal($"{4 * huge}", JsonElement.Parse(json).GetProperty("total").GetString());
        Assert.Equal(
            $$"""{"rule": "r1", "failedGoals": [2], "count": "{{huge}}", "share": 0.25, "examples": [{"X": "seattle", "Y": "new york", "Z": "chicago"}]}""",
            JsonElement.Parse(json).Items("groups")[0].GetRawText());
    }
}
