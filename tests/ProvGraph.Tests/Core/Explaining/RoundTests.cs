using System.Text.RegularExpressions;
using ProvGraph.Core.Explaining;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Model.Diagnostics;
using ProvGraph.Tests.Support;

namespace ProvGraph.Tests.Core.Explaining;

/// <summary>Recursions that run in semi-naive rounds.</summary>
public class RoundTests
{
    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void A_long_cycle_of_predicates_has_the_edges_of_its_single_statement(Engine engine)
    {
        using var database = new TestEngine(engine);
        var program = LargePrograms.Cycle(50) + "WHY Q(0, Y).";

        var explanation = database.Explain(program);

        Assert.Equal((3 * 50) + 4, explanation.Derivations.Count);
        Assert.Equal(database.EdgesOf(database.Run(program, "sql").Succeeded()).Order(), explanation.Edges.Order());
    }

    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void The_predicates_of_a_long_cycle_share_the_limit(Engine engine)
    {
        using var database = new TestEngine(engine);
        var program = LargePrograms.Cycle(50) + "WHY Q(0, Y).";
        string Explain(long limit) => database.Json(program, new(Top: 1, MaxDerivations: limit) { LeastMaxRows = 1 });

        Assert.Equal("E509", Assert.Throws<DiagnosticException>(() => Explain(149)).Diagnostics[0].Code);
        Assert.Equal(3, new Dump(Explain(200)).Roots.Count);
    }

    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void A_null_that_comes_in_a_late_round_is_kept_once_and_joins_nothing(Engine engine)
    {
        using var database = new TestEngine(engine, """
            CREATE TABLE e (a integer NOT NULL, b integer NOT NULL);
            CREATE TABLE f (a integer, b integer);
            INSERT INTO e VALUES (1, 2), (2, 3);
            INSERT INTO f VALUES (3, NULL), (NULL, 4);
            """);
        const string Program = """
            P(X, Y) :- e(X, Y).
            P(X, Y) :- P(X, Z), P(Z, Y).
            P(X, Y) :- P(X, Z), f(Z, Y).
            """;

        var rows = database.Rows(Program, "P(X, Y)");

        Assert.Equal(["1,", "1,2", "1,3", "2,", "2,3"], rows.Order(StringComparer.Ordinal));
    }

    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void A_recursion_that_is_wanted_whole_demands_nothing_of_its_own_predicates(Engine engine)
    {
        using var database = new TestEngine(engine);
        const string Program = """
            New(1, 10). New(2, 20). New(5, 50). Store(1, 2). Store(3, 5). Load(3, 1). Load(4, 2).
            Points(V, H) :- New(V, H).
            Points(To, H) :- Load(To, Base), Points(Base, B), Field(B, H).
            Field(B, H) :- Store(Base, From), Points(Base, B), Points(From, H).
            """;

        var statements = database.Run(Program, "run", "Points(V, H)", "--show-sql").Error;

        Assert.Equal(["1,10", "2,20", "3,20", "4,50", "5,50"], database.Rows(Program, "Points(V, H)"));
        Assert.Contains("fire_field", statements);
        Assert.DoesNotContain("need_", statements);
    }

    // Each of the pairs (0, 1), (2, 3) and so on joins only itself.
    [Theory]
    [InlineData(10, false)]
    [InlineData(50_001, true)]
    public void On_PostgreSQL_a_round_after_many_new_rows_is_counted_without_being_kept(int pairs, bool isRepeated)
    {
        using var database = new TestEngine(Engine.Postgres, $"""
            CREATE TABLE e AS SELECT 2 * n AS a, 2 * n + 1 AS b FROM generate_series(0, {pairs - 1}) AS s(n);
            """);
        const string Program = "P(X, Y) :- e(X, Y). P(X, Y) :- P(X, Z), P(Y, Z). Q() :- P(X, Y), X + Y = 0.";

        var outcome = database.Run(Program, "why", "Q()", "--show-sql", "--format", "json");

        Assert.Contains("+tuple:P(0,0)", new Dump(outcome.Succeeded()).Nodes.Keys);
        Assert.Equal(isRepeated, Regex.IsMatch(outcome.Error, @"NOT MATERIALIZED \(\n.*\n  LIMIT 20000001"));
    }

    [Fact]
    public void On_DuckDB_only_the_answer_is_fetched()
    {
        using var database = new TestEngine(Engine.DuckDb);
        using var engine = database.Open();
        var log = new WorkLog();
        var rules = "R(X, Y) :- E(X, Y). R(X, Y) :- R(X, Z), R(Z, Y), X < Y. Far(X) :- R(X, Y), Y - X = 40.";
        var program = Compiled.Check(LargePrograms.Facts(40) + rules);
        var far = program.Predicates.Single(predicate => predicate.Name == "Far");

        Answers.Of(new Session(engine, log, CancellationToken.None), program, far);

        Assert.Equal(1, log.RowsFetched);
    }
}
