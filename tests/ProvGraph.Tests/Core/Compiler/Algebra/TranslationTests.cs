using ProvGraph.Tests.Support;

namespace ProvGraph.Tests.Core.Compiler.Algebra;

/// <summary>What the SQL spares the engine, as <c>provgraph sql</c> shows it.</summary>
public class TranslationTests
{
    private const string Tables = """
        CREATE TABLE keyed (a integer PRIMARY KEY, b integer NOT NULL);
        CREATE TABLE loose (a integer, b integer);
        """;

    [Theory]
    [InlineData("keyed", false)]
    [InlineData("loose", true)]
    public void Keys_spare_deduplication_and_constraints_spare_the_match_of_NULL(string table, bool isNeeded)
    {
        using var database = new TestEngine(Engine.Postgres, Tables);

        var sql = database.Run($"R(A, B) :- {table}(A, B), {table}(B, _). Q(A, B) :- R(A, B). WHY Q(A, B).", "sql").Succeeded();

        var beforeEdges = sql[..sql.IndexOf("\nedge_", StringComparison.Ordinal)];
        Assert.Equal(isNeeded, beforeEdges.Contains("coalesce"));
        Assert.Equal(isNeeded, beforeEdges[..beforeEdges.IndexOf("\nconn_", StringComparison.Ordinal)].Contains("DISTINCT"));
    }

    [Fact]
    public void A_domain_that_several_rules_need_is_written_once()
    {
        using var database = new TestEngine(Engine.Postgres, Tables);

        var sql = database.Run("Q(A) :- loose(A, B), keyed(B, _). Q(A) :- keyed(B, _), loose(A, B). WHYNOT Q(1).", "sql").Succeeded();

        Assert.Single(sql.Split('\n'), line => line.Contains("SELECT DISTINCT t1.\"b\" AS v"));
    }

    [Fact]
    public void A_recursion_that_no_statement_can_express_is_named()
    {
        var outcome = Tool.OnProgram("E(1, 2). Q(X, Y) :- E(X, Y).\nQ(X, Y) :- Q(X, Z), Q(Y, Z).", "sql", "WHY Q(1, Y)");

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.StartsWith("<stdin>:2:1: error E508: no single SQL statement", outcome.Error);
    }

    [Theory]
    [InlineData("WHY Q(0, Y).")]
    [InlineData("WHYNOT Q(0, 0).")]
    public void The_statement_grows_about_linearly_with_the_layers(string question)
    {
        int Length(int layers) => Tool.OnProgram(LargePrograms.Layers(layers) + question, "sql").Succeeded().Length;

        Assert.InRange(Length(60), 1, 2.3 * Length(30));
    }
}
