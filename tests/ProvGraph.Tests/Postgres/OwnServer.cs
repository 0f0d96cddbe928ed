using ProvGraph.Postgres;
using ProvGraph.Tests.Support;

namespace ProvGraph.Tests.Postgres;

/// <summary>A server for the tests that need a superuser's rights: roles, extensions, standbys.</summary>
internal static class OwnServer
{
    private static readonly Lazy<PostgresCluster> Shared = new(() =>
    {
        var cluster = PostgresCluster.Start();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => cluster.Dispose();
        return cluster;
    });

    public static PostgresCluster Cluster
    {
        get
        {
            Require();
            return Shared.Value;
        }
    }

    public static void Require() => Prerequisite.Require(PostgresCluster.IsInstalled, "PostgreSQL's server programs are not installed");

    /// <summary>Makes a database, runs the script in it and gives its name. It goes with the server.</summary>
    public static string NewDatabase(string script, string options = "")
    {
        var name = $"d{Guid.NewGuid():N}";
        Cluster.Psql($"CREATE DATABASE {name} TEMPLATE template0 {options};\n\\connect {name}\n{script}");
        return name;
    }

    public static PostgresEngine Open(string database, string user = "postgres", string parameters = "") =>
        PostgresEngine.Open(Cluster.UrlOf(database, user) + parameters, TestContext.Current.CancellationToken);
}
