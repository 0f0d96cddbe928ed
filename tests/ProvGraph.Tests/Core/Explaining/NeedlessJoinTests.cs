using System.Text.RegularExpressions;
using ProvGraph.Tests.Support;

namespace ProvGraph.Tests.Core.Explaining;

/// <summary>A connectivity join is left out only where it would keep every derivation.</summary>
public partial class NeedlessJoinTests
{
    private const string Edges = """
        CREATE TABLE e (a int, b int);
        INSERT INTO e VALUES (0, 1), (0, 2), (0, NULL), (1, 2), (1, 3), (2, 1), (2, 4), (3, 3), (3, NULL), (4, 0), (7, 8), (8, 9);
        """;

    private const string Two = "Two(X, Y) :- e(X, Z), e(Z, Y). ";

    private static readonly (string Rules, bool IsJoined)[] Programs =
    [
        ("Q(Y) :- e(0, X), Two(X, Y).", false),
        ("Q(Y) :- e(0, X), X > 1, Two(X, Y).", false),
        ("Q(Y) :- e(0, X), e(X, Y), Two(X, Y).", false),
        ("Q(Y) :- Two(X, Y).", false),
        ("Q(Y) :- e(0, X), Mid(X, Y). Mid(X, Y) :- e(X, Z), Two(Z, Y).", false),
        ("Q(Y) :- e(0, X), Two(X, Y), Y > 1.", true),
        ("Q(Y) :- e(0, X), Two(X, Y), not e(Y, 4).", true),
        ("Q(Y) :- e(0, X), not e(X, 4), Two(X, Y).", true),
        ("Q(Y) :- Two(Y, Y).", true),
        ("Q(Y) :- Two(X, Y), 3 > 5. Q(Y) :- e(Y, 4).", true),
        ("Q(Y) :- e(0, X), Two(X, Y), e(5, W).", true),
        ("Q(Y) :- e(0, X), Two(X, Y). Q(Y) :- e(7, Y), Two(Y, Z), Z > 9.", true),
        ("Q(Y) :- e(0, X), Mid(X, Y), Y > 1. Mid(X, Y) :- e(X, Z), Two(Z, Y).", true),
    ];

    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void The_edges_are_those_of_the_statement_that_has_every_join(Engine engine)
    {
        using var database = new TestEngine(engine, Edges);
        foreach (var (rules, isJoined) in Programs)
        {
            var program = $"{Two}{rules} WHY Q(Y).";

            var outcome = database.Run(program, "explain", "--format", "json", "--show-sql");

            var expected = database.EdgesOf(database.Run(program, "sql").Succeeded());
            Assert.Equal(expected.Order(), new Dump(outcome.Output).Edges.Order());
            Assert.Equal((rules, isJoined), (rules, JoinedDerivationsOfTwo().IsMatch(outcome.Error)));
        }
    }

    [GeneratedRegex(@"conn_r1_t\w* AS [^(]*\((\n  .*)*JOIN (\(SELECT \* FROM )?(fire|reach|conn|""temp"")")]
    private static partial Regex JoinedDerivationsOfTwo();
}
