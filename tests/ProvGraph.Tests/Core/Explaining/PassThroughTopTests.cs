using ProvGraph.Tests.Support;

namespace ProvGraph.Tests.Core.Explaining;

/// <summary><c>--top</c> on a linear recursion that is asked about from its far end.</summary>
public class PassThroughTopTests
{
    private static readonly (string Rules, string Question)[] Shapes =
    [
        ("P(X, Y) :- e(X, Y, _). P(X, Y) :- P(X, Z), e(Z, Y, _).", "P(X, 1)"),
        ("P(X, Y) :- e(X, Y, K). P(X, Y) :- e(X, Z, K), P(Z, Y).", "P(1, Y)"),
        ("P(X, Y) :- P(X, Z), Two(Z, Y), not Loop(Z). P(X, Y) :- e(X, Y, _). P(X, Y) :- P(X, Z), e(Z, Y, 1).", "P(X, 2)"),
        ("P(X, Y) :- Two(X, Y). P(X, X) :- e(X, _, 0). P(X, Y) :- P(X, Z), e(Z, Y, K), K < Y.", "P(X, 3)"),
        ("P(X, Y, K) :- e(X, Y, K). P(X, Y, K) :- P(X, Z, K), e(Z, Y, _).", "P(X, 1, 1)"),
        ("P(X, Y, K) :- e(X, Y, K). P(X, Y, K) :- P(X, Z, L), e(Z, Y, K), e(_, Z, L).", "P(X, 1, 0)"),
        ("P(X, Y) :- e(X, Y, _). P(X, 1) :- P(X, Z), e(Z, _, 0). P(X, Y) :- P(X, Z), e(Y, Z, 1).", "P(X, 1)"),
    ];

    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void Choosing_from_the_steps_gives_the_graph_that_choosing_from_all_derivations_does(Engine engine)
    {
        using var database = new TestEngine(engine, "CREATE TABLE e (a integer, b integer, k integer)");
        var random = new Random(7);
        foreach (var (rules, question) in Shapes)
        {
            string Node() => random.Next(12) == 0 ? "NULL" : $"{random.Next(9)}";
            var rows = Enumerable.Range(0, 24).Select(_ => $"({Node()}, {Node()}, {random.Next(2)})");
            database.Execute($"DELETE FROM e; INSERT INTO e VALUES (0, 1, 0), (1, 2, 1), (2, 3, 1), {string.Join(", ", rows)}");
            var program = $"{rules} Two(X, Y) :- e(X, Z, 0), e(Z, Y, 1). Loop(X) :- e(X, X, _). Above({VariableOf(question)}) :- {question}.";
            foreach (var top in new[] { "1", "2" })
            {
                var direct = database.Run(program, "why", question, "--top", top, "--format", "json", "--show-sql");
                var above = database.Run(program, "why", "Above(V)", "--top", top, "--format", "json", "--show-sql");

                Assert.Contains("via_p", direct.Error);
                Assert.DoesNotContain("need_p", direct.Error);
                Assert.DoesNotContain("via_p", above.Error);
                AssertSameBelowRoots(new Dump(direct.Output), new Dump(above.Output));
            }
        }
    }

    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void All_pairs_are_not_held_against_the_limit(Engine engine)
    {
        const string Edges = "SELECT a, b FROM generate_series(1, 30) AS x(a), generate_series(1, 30) AS y(b)";
        using var database = new TestEngine(engine, $"CREATE TABLE e AS {Edges}");
        const string Program = "P(X, Y) :- e(X, Y). P(X, Y) :- P(X, Z), e(Z, Y). WHY P(X, 1).";

        var dump = new Dump(database.Json(Program, new(Top: 1, MaxDerivations: 1_000) { LeastMaxRows = 1 }));

        Assert.Equal(30, dump.Derivations.Count);
        Assert.All(dump.Roots, root => Assert.Equal(30, dump.Omitted(root)));
    }

    private static string VariableOf(string question) => question.Contains('X') ? "X" : "Y";

    private static void AssertSameBelowRoots(Dump direct, Dump above)
    {
        var below = above.Edges.Where(edge => direct.Nodes.ContainsKey(edge.From));
        Assert.Equal(above.Roots.Count, direct.Roots.Count);
        Assert.Equal(below.Order(), direct.Edges.Order());
        Assert.All(direct.Nodes.Keys, node => Assert.Equal(above.Omitted(node), direct.Omitted(node)));
    }
}
