using ProvGraph.Core.Explaining;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Model.Diagnostics;
using ProvGraph.Tests.Support;

namespace ProvGraph.Tests.Core.Explaining;

/// <summary>Explanations that could never be listed. Each test ends only if the tool does not try.</summary>
public class LimitTests
{
    private const string Numbers = "CREATE TABLE n AS SELECT CAST(i AS integer) AS i FROM generate_series(1, 100000) AS s(i);";

    // The comparison keeps it from being counted ahead, as a plain closure is.
    private const string Ascending = "Q(X, Y) :- E(X, Y). Q(X, Y) :- Q(X, Z), E(Z, Y), X < Y. ";

    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void Failed_derivations_are_counted_at_every_level_and_the_message_names_the_cause(Engine engine)
    {
        using var database = new TestEngine(engine, Numbers);

        var outcome = database.Run("Bad(X) :- n(X), n(Left), n(Right), X < 0.\nQ(X) :- n(X), not Bad(X).", "why", "Q(1)");

        Assert.Equal((4, ""), (outcome.ExitCode, outcome.Output));
        Assert.All(
            ["<stdin>:1:1: error E502", "at least 10,000,000,001 derivations", "Left runs over 100,000 values", "Right runs over 100,000 values", "write _", "DOMAIN OF", "--top", "summarize"],
            part => Assert.Contains(part, outcome.Error));
    }

    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void Successful_derivations_are_counted_as_they_arrive(Engine engine)
    {
        using var database = new TestEngine(engine, Numbers);

        var outcome = database.Run("Q() :- n(X), n(Y), n(Z).", "why", "Q()", "--max-derivations", "1000");

        Assert.Equal((4, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains("E501", outcome.Error);
    }

    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void Missing_tuples_are_counted_too(Engine engine)
    {
        using var database = new TestEngine(engine, Numbers);

        var outcome = database.Run("Q(X, Y) :- n(X), n(Y), X = Y.", "whynot", "Q(A, B)", "--top", "1");

        Assert.Equal(4, outcome.ExitCode);
        Assert.Contains("E503", outcome.Error);
    }

    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void Repeated_rows_and_unconnected_derivations_do_not_count(Engine engine)
    {
        using var database = new TestEngine(engine, "CREATE TABLE same AS SELECT 1 AS a FROM generate_series(1, 100);");

        Assert.Single(database.Explain("Q(X, Y) :- same(X), same(Y). WHY Q(X, Y).", "--max-derivations", "1").Derivations);
        Assert.Equal(2, database.Explain(LargePrograms.Reachability(50) + "WHY Q(0, 2).", "--max-derivations", "2").Derivations.Count);
    }

    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void A_recursion_stops_once_it_has_more_roots_than_the_limit(Engine engine)
    {
        using var database = new TestEngine(engine);

        var outcome = database.Run(LargePrograms.Facts(2_000) + Ascending, "why", "Q(X, Y)", "--max-derivations", "5000");

        Assert.Equal((4, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains("more than 5,000 rows", outcome.Error);
    }

    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void A_recursion_is_cut_off_and_its_part_never_passes_for_the_whole(Engine engine)
    {
        using var database = new TestEngine(engine);
        foreach (var step in new[] { "R(X, Z), E(Z, Y)", "R(X, Z), R(Z, Y), X < Y" })
        {
            var program = LargePrograms.Facts(40) + $"R(X, Y) :- E(X, Y). R(X, Y) :- {step}. P() :- R(X, Y), Y - X = 40. WHYNOT P().";

            var refusal = Assert.Throws<DiagnosticException>(() => database.Json(program, new ExplainOptions(MaxDerivations: 1) { LeastMaxRows = 500 }));

            Assert.Equal("E509", refusal.Diagnostics[0].Code);
            Assert.Empty(new Dump(database.Json(program, new ExplainOptions(MaxDerivations: 1) { LeastMaxRows = 5000 })).Roots);
        }
    }

    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void Top_gives_the_same_when_there_are_too_many_derivations_to_fetch(Engine engine)
    {
        using var database = new TestEngine(engine);
        var facts = string.Concat(Enumerable.Range(1, 12).Select(n => $"N({n}). "));
        string Best(string rules, long leastMaxRows) =>
            database.Json(facts + rules, new ExplainOptions(Top: 2, MaxDerivations: 20) { LeastMaxRows = leastMaxRows });

        const string Even = "P(X) :- N(X), N(Y). Q(K) :- N(K), K < 3, P(X), P(Y). Q(2) :- P(X). WHY Q(K).";
        Assert.Equal(Best(Even, 1_000_000), Best(Even, 20));
        Assert.Equal(12 * 12 + 12 - 2, new Dump(Best(Even, 20)).Omitted("+tuple:Q(2)"));
        const string Uneven = "P(1). P(X) :- N(X). Q() :- P(X), P(Y). WHY Q().";
        Assert.Equal("E504", Assert.Throws<DiagnosticException>(() => Best(Uneven, 20)).Diagnostics[0].Code);
    }

    // On a terminal a refused question is asked again in the same session, where DuckDB still has what it computed.
    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void A_recursion_that_was_cut_off_is_refused_the_second_time_too(Engine engine)
    {
        using var database = new TestEngine(engine);
        using var opened = database.Open();
        var session = new Session(opened, new WorkLog(), CancellationToken.None) { OutlivesLimits = true };
        var program = Compiled.Check(LargePrograms.Facts(40) + Ascending + "Far(X) :- Q(X, Y), Y - X = 40. P() :- Far(X), Far(Y). WHYNOT P().");
        var options = new ExplainOptions { MaxDerivations = 1, LeastMaxRows = 500 };

        for (var attempt = 0; attempt < 2; attempt++)
        {
            Assert.Equal("E509", Assert.Throws<DiagnosticException>(() => Explainer.Explain(session, program, options)).Diagnostics[0].Code);
        }
    }

    [Fact]
    public void DuckDB_computes_nothing_from_a_recursion_that_was_cut_off()
    {
        using var database = new TestEngine(Engine.DuckDb);
        using var opened = database.Open();
        var last = "";
        var log = new WorkLog { StatementEnded = (sql, _) => last = sql };
        var session = new Session(opened, log, CancellationToken.None);
        var program = Compiled.Check(LargePrograms.Facts(40) + Ascending + "WHY Q(X, Y).");
        var options = new ExplainOptions(MaxDerivations: 100);

        var refusal = Assert.Throws<DiagnosticException>(() => Explainer.Explain(session, program, options));

        Assert.Equal("E509", refusal.Diagnostics[0].Code);
        Assert.Contains("WITH RECURSIVE", last);
    }

    [Fact]
    public void An_interrupted_run_compiles_no_further()
    {
        using var database = new TestEngine(Engine.DuckDb);
        using var opened = database.Open();
        var log = new WorkLog();
        var session = new Session(opened, log, new CancellationToken(canceled: true));
        var program = Compiled.Check(LargePrograms.Alternatives(3) + "WHY Q(0, Y).");

        Assert.Throws<OperationCanceledException>(() => Explainer.Explain(session, program, new ExplainOptions()));

        Assert.Equal("start", log.Stage);
    }

    [Fact]
    public void Derivations_that_two_questions_share_count_once() =>
        Assert.Equal(5, Dump.Of(LargePrograms.Reachability(5) + "WHY Q(0, 5). WHY Q(0, Y).", "--max-derivations", "5").Derivations.Count);
}
