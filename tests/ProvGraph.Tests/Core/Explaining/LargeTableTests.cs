using ProvGraph.Core.Explaining;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Tests.Support;

namespace ProvGraph.Tests.Core.Explaining;

public class LargeTableTests
{
    [Theory]
    [InlineData("(NULL, 1), (NULL, 1)", false)]
    [InlineData("(0, 1)", true)]
    public void DuckDB_copies_a_large_table_only_to_remove_repeats(string moreRows, bool hasRepeats)
    {
        using var database = new TestEngine(Engine.DuckDb, $"""
            CREATE TABLE e AS SELECT a, b FROM range(1002) AS x(a), range(1002) AS y(b) WHERE a <> b;
            INSERT INTO e VALUES {moreRows};
            CREATE TABLE s AS SELECT 0 AS a WHERE false;
            """);

        var outcome = database.Run("Q() :- s(X), e(X, Y).", "summarize", "Q()", "--format", "json", "--show-sql");

        var groups = Dump.Groups(outcome.Succeeded()).Order(StringComparer.Ordinal);
        Assert.Equal(["r1 fails 1,2: 1002", $"r1 fails 1: {1002 * 1001}"], groups);
        Assert.Equal(hasRepeats, outcome.Error.Contains("SELECT DISTINCT t1.\"a\" AS x, t1.\"b\" AS y"));
    }

    // The value 'few' is in two rows, and 'many' in too many to copy.
    [Theory]
    [InlineData("few", 1)]
    [InlineData("many", 3)]
    public void DuckDB_scans_a_large_table_once_for_a_rare_text_that_two_goals_ask_for(string value, int scans)
    {
        using var database = new TestEngine(Engine.DuckDb, """
            CREATE TABLE e AS SELECT 'many' AS a, n AS b, n + 1 AS c FROM range(200001) AS x(n);
            INSERT INTO e VALUES ('few', 0, 1), ('few', 1, 2);
            """);

        var outcome = database.Run($"Q(X, Z) :- e({value}, X, Y), e({value}, Y, Z).", "why", "Q(0, Z)", "--format", "json", "--show-sql");

        Assert.Equal(["+tuple:Q(0,2)"], new Dump(outcome.Succeeded()).Roots);
        Assert.Equal(scans, outcome.Error.Split("\"main\".\"e\"").Length - 1);
    }

    // Each column has 60,000 values, of which they share half.
    [Fact]
    public void PostgreSQL_sorts_no_range_of_large_columns_a_second_time()
    {
        using var database = new TestEngine(Engine.Postgres, """
            CREATE TABLE e AS SELECT n AS a, n + 30000 AS b FROM generate_series(1, 60000) AS s(n);
            INSERT INTO e VALUES (1, NULL), (NULL, 90000);
            ANALYZE e;
            """);
        Outcome WhyNot(string rules, string question, int limit) =>
            database.Run(rules, "whynot", question, "--max-derivations", $"{limit}", "--format", "csv", "--show-sql");
        static int Derivations(Outcome outcome) => outcome.Succeeded().Split('\n').Count(line => line.StartsWith("\"tuple:Q("));

        var ofTwo = WhyNot("Q() :- e(1, Z), e(Z, 1).", "Q()", 90_000);
        Assert.Equal(90_000, Derivations(ofTwo));
        Assert.Equal(2, ofTwo.Error.Split("SELECT DISTINCT ON").Length - 1);
        Assert.Contains("E502", WhyNot("Q() :- e(1, Z), e(Z, 1).", "Q()", 89_999).Error);

        // One constant is in the column too.
        var withConstants = WhyNot("Q(X) :- e(X, 0). Q(5) :- e(0, 0). Q(0) :- e(0, 0).", "Q(X)", 60_003);
        Assert.Equal(60_003, Derivations(withConstants));
        Assert.Contains("<> 5", withConstants.Error);
    }

    [Theory]
    [InlineData("few", false)]
    [InlineData("many", true)]
    public void Many_missing_tuples_are_sent_back_only_for_a_goal_that_has_more_rows(string kind, bool areSent)
    {
        using var database = new TestEngine(Engine.Postgres, """
            CREATE TABLE e AS SELECT 'many' AS kind, n FROM generate_series(1, 9) AS s(n);
            INSERT INTO e VALUES ('few', 1), ('few', 2), ('few', 9), ('few', NULL);
            """);
        var program = $"Asked(1). Asked(2). Asked(3). Asked(4). Asked(5). Ok(1). Q(N) :- e({kind}, N), Ok(N), Asked(N). "
            + "DOMAIN OF Q.1 IS Asked. WHYNOT Q(N).";
        var options = new ExplainOptions { MostValuesToSend = 0 };
        using var engine = database.Open();
        var statements = new List<string>();
        var log = new WorkLog { StatementEnded = (sql, _) => statements.Add(sql) };

        Explainer.Explain(new Session(engine, log, CancellationToken.None), Compiled.Check(program, engine.Catalog), options);

        Assert.Equal(areSent, statements[^1].Contains($"'{kind}'"));
        Assert.Equal(database.Json(program, new ExplainOptions()), database.Json(program, options));
    }

    [Fact]
    public void DuckDB_negates_by_a_join_that_keeps_no_outer_rows()
    {
        using var database = new TestEngine(Engine.DuckDb, "CREATE TABLE e AS FROM (VALUES (1, 2), (2, NULL), (NULL, 3)) AS x(a, b)");

        var outcome = database.Run("Q(X, Y) :- e(X, Y), not e(Y, _).", "run", "--format", "csv", "--show-sql");

        Assert.Equal("X,Y\n,3\n2,\n", outcome.Succeeded());
        Assert.Contains("ANTI JOIN", outcome.Error);
    }
}
