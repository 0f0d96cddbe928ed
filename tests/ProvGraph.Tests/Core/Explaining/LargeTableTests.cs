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

    [Fact]
    public void DuckDB_negates_by_a_join_that_keeps_no_outer_rows()
    {
        using var database = new TestEngine(Engine.DuckDb, "CREATE TABLE e AS FROM (VALUES (1, 2), (2, NULL), (NULL, 3)) AS x(a, b)");

        var outcome = database.Run("Q(X, Y) :- e(X, Y), not e(Y, _).", "run", "--format", "csv", "--show-sql");

        Assert.Equal("X,Y\n,3\n2,\n", outcome.Succeeded());
        Assert.Contains("ANTI JOIN", outcome.Error);
    }
}
