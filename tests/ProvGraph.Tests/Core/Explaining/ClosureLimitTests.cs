using ProvGraph.Core.Explaining;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Explaining.Summaries;
using ProvGraph.Core.Model.Diagnostics;
using ProvGraph.Tests.Support;

namespace ProvGraph.Tests.Core.Explaining;

/// <summary>Closures that are counted from their steps, and refused before the engine computes them.</summary>
public class ClosureLimitTests
{
    // A ring of 10 with steps of one and of two has 100 pairs and 20 exits.
    private static readonly string Ring =
        string.Concat(Enumerable.Range(0, 10).Select(n => $"E({n}, {(n + 1) % 10}). E({n}, {(n + 2) % 10}). "))
        + "Q(X, Y) :- E(X, Y). Hop(X, Y) :- E(X, Y). ";

    private static readonly string[] Steps =
    [
        "Q(X, Z), e(Z, Y)", "e(X, Z), Q(Z, Y)", "Q(X, Z), Q(Z, Y)", "Q(Z, Y), Q(X, Z)",
        "Q(X, Z), e(Z, Y), X != Y", "Q(X, Z), e(Z, Y), Z != X", "e(X, Z), Q(Z, Y), Y != X",
    ];

    [Theory]
    [InlineData(Engine.DuckDb, "Q(X, Z), E(Z, Y)", 100, 200, 220)]
    [InlineData(Engine.Postgres, "Q(X, Z), E(Z, Y)", 100, 200, 220)]
    [InlineData(Engine.Postgres, "E(X, Z), Q(Z, Y)", 100, 200, 220)]
    [InlineData(Engine.Postgres, "Q(X, Z), Hop(Z, Y), Z != Y", 100, 200, 240)]
    [InlineData(Engine.Postgres, "Q(X, Z), E(Z, Y), X != Y", 90, 160, 180)]
    [InlineData(Engine.Postgres, "Q(X, Z), Q(Z, Y)", 100, 1000, 1020)]
    public void All_pairs_are_refused_just_past_the_limit(Engine engine, string step, int pairs, int bySteps, int all)
    {
        using var database = new TestEngine(engine);
        var program = $"{Ring} Q(X, Y) :- {step}. WHY Q(X, Y).";
        var ofHops = step.Contains("Hop") ? 20 : 0;

        Assert.Equal("E509", EarlyRefusal(database, program, new(Top: 1, MaxDerivations: pairs - 1)));
        Assert.Equal("E501", EarlyRefusal(database, program, new(MaxDerivations: bySteps - 1)));
        Assert.Equal(pairs, new Dump(database.Json(program, new(Top: 1, MaxDerivations: pairs + ofHops))).Roots.Count);
        Assert.Equal(all, new Dump(database.Json(program, new(MaxDerivations: all))).Derivations.Count);
    }

    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void Too_many_joins_of_two_paths_are_not_fetched_to_choose_from(Engine engine)
    {
        using var database = new TestEngine(engine);
        var program = Ring + "Q(X, Y) :- Q(X, Z), Q(Z, Y). WHY Q(X, Y).";
        static ExplainOptions WithCandidates(int most) => new(Top: 1, MaxDerivations: 100) { LeastMaxRows = most / 4 };

        Assert.Equal("E504", EarlyRefusal(database, program, WithCandidates(996)));
        Assert.Equal(100, new Dump(database.Json(program, WithCandidates(1000))).Roots.Count);
    }

    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void A_question_from_the_far_end_is_counted_too(Engine engine)
    {
        using var database = new TestEngine(engine);
        var program = Ring + "Q(X, Y) :- Q(X, Z), E(Z, Y). WHY Q(X, 0).";

        Assert.Equal("E501", EarlyRefusal(database, program, new(MaxDerivations: 5)));
        Assert.Equal("E501", EarlyRefusal(database, program, new(MaxDerivations: 199)));
        Assert.Equal(220, new Dump(database.Json(program, new(MaxDerivations: 220))).Derivations.Count);
    }

    [Theory]
    [InlineData(Engine.DuckDb, "WHYNOT Q(X, Y).", false)]
    [InlineData(Engine.Postgres, "WHYNOT Q(X, Y).", false)]
    [InlineData(Engine.Postgres, "WHYNOT Q(X, Y).", true)]
    [InlineData(Engine.Postgres, "Far() :- Q(X, Y), X + Y = 99. WHY Far().", false)]
    [InlineData(Engine.Postgres, "Far() :- Q(X, Y), X + Y = 99. WHYNOT Far().", true)]
    public void So_is_a_closure_that_any_other_question_needs_whole(Engine engine, string question, bool isSummary)
    {
        using var database = new TestEngine(engine);
        var program = $"{Ring} Q(X, Y) :- Q(X, Z), E(Z, Y). {question}";
        static ExplainOptions WithRows(int most) => new(MaxDerivations: most) { LeastMaxRows = 1 };

        Assert.Equal("E509", EarlyRefusal(database, program, WithRows(99), isSummary));
        Assert.Null(Attempt(database, program, WithRows(100), isSummary).Refusal);
    }

    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void Missing_tuples_at_the_far_end_are_found_without_all_pairs(Engine engine)
    {
        using var database = new TestEngine(engine);
        var program = Ring + "Q(X, Y) :- Q(X, Z), E(Z, Y). WHYNOT Q(X, 0).";

        Assert.Null(Attempt(database, program, new(MaxDerivations: 20) { LeastMaxRows = 1 }).Refusal);
    }

    [Fact]
    public void A_declared_domain_can_keep_a_closure_within_the_limit()
    {
        using var database = new TestEngine(Engine.DuckDb);
        var program = Ring + "Q(X, Y) :- Q(X, Z), E(Z, Y). First(0). DOMAIN OF Q.1 IS First. WHYNOT Q(X, Y).";

        Assert.Null(Attempt(database, program, new(MaxDerivations: 99) { LeastMaxRows = 1 }).Refusal);
    }

    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void No_random_graph_is_refused_at_its_true_size(Engine engine)
    {
        using var database = new TestEngine(engine, "CREATE TABLE e (a integer, b integer)");
        var random = new Random(1);
        string Node() => random.Next(7) is > 0 and var node ? $"{node}" : "NULL";
        foreach (var step in Steps.SelectMany(step => new[] { step, step }))
        {
            var rows = Enumerable.Range(0, random.Next(6, 14)).Select(_ => $"({Node()}, {Node()})");
            database.Execute($"DELETE FROM e; INSERT INTO e VALUES (1, 2), {string.Join(", ", rows)}");
            foreach (var (question, top) in new (string, int?)[] { ("X, Y", null), ("X, Y", 1), ("X, 2", null) })
            {
                var program = $"Q(X, Y) :- e(X, Y). Q(X, Y) :- {step}. WHY Q({question}).";
                var whole = database.Json(program, new(Top: top, MaxDerivations: null));
                var size = new Dump(whole).Derivations.Count;

                Assert.Equal(whole, database.Json(program, new(Top: top, MaxDerivations: size)));
            }
        }
    }

    /// <summary>The code of a refusal that came before any statement had computed Q.</summary>
    private static string EarlyRefusal(TestEngine database, string program, ExplainOptions options, bool isSummary = false)
    {
        var (refusal, sql) = Attempt(database, program, options, isSummary);
        Assert.DoesNotContain("fire_q", sql);
        return refusal;
    }

    private static (string Refusal, string Sql) Attempt(
        TestEngine database, string text, ExplainOptions options, bool isSummary = false)
    {
        using var engine = database.Open();
        var statements = "";
        var log = new WorkLog { StatementEnded = (sql, _) => statements += sql };
        var session = new Session(engine, log, CancellationToken.None);
        var program = Compiled.Check(text, engine.Catalog);
        try
        {
            _ = isSummary
                ? (object)Summarizer.Summarize(session, program, program.Questions[0], options)
                : Explainer.Explain(session, program, options);
            Assert.Contains("fire_q", statements);
            return (null, statements);
        }
        catch (DiagnosticException refusal)
        {
            return (refusal.Diagnostics[0].Code, statements);
        }
    }
}
