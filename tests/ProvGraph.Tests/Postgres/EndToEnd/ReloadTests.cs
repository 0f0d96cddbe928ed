using Npgsql;
using ProvGraph.Tests.Support;
using static ProvGraph.Tests.Postgres.EngineExtensions;

namespace ProvGraph.Tests.Postgres.EndToEnd;

/// <summary>
/// Another session reloads <c>blocked</c>, which holds 1 before and after, and commits while we wait for it.
/// </summary>
public sealed class ReloadTests
{
    private const string Plain = "CREATE TABLE blocked (id int);";
    private const string Parted =
        "CREATE TABLE blocked (id int) PARTITION BY LIST (id); CREATE TABLE part PARTITION OF blocked DEFAULT;";
    private const string Viewed =
        "CREATE TABLE base (id int); CREATE VIEW mid AS TABLE base; CREATE VIEW blocked AS TABLE mid;";
    private const string ViewedParts = """
        CREATE TABLE base (id int) PARTITION BY LIST (id); CREATE TABLE part PARTITION OF base DEFAULT;
        CREATE VIEW blocked AS TABLE base;
        """;

    private const string Refill = "INSERT INTO blocked VALUES (1)";
    private const string Program = "Ok(X) :- orders(X), not blocked(X).";

    private static readonly Lazy<string> Reader =
        new(() => OwnServer.Cluster.Psql("CREATE USER reloaded; SELECT 'reloaded'"));

    public static MatrixTheoryData<string, string> Reloads { get; } = new(
        [
            $"{Plain}|TRUNCATE blocked; {Refill}",
            $"{Plain}|ALTER TABLE blocked ALTER id TYPE numeric",
            $"{Plain}|ALTER TABLE blocked ALTER id TYPE real",
            $"{Plain}|CREATE TABLE fresh AS TABLE blocked; GRANT SELECT ON fresh TO PUBLIC; "
                + "DROP TABLE blocked; ALTER TABLE fresh RENAME TO blocked",
            $"{Plain} CREATE TABLE fresh (id int); GRANT SELECT ON fresh TO PUBLIC;"
                + "|INSERT INTO fresh VALUES (1); ALTER TABLE blocked RENAME TO stale; "
                + "ALTER TABLE fresh RENAME TO blocked",
            $"{Plain} CREATE SCHEMA fresh; GRANT USAGE ON SCHEMA fresh TO PUBLIC; "
                + "CREATE TABLE fresh.blocked (id int); GRANT SELECT ON fresh.blocked TO PUBLIC;"
                + "|LOCK TABLE blocked; INSERT INTO fresh.blocked VALUES (1); ALTER TABLE orders SET SCHEMA fresh; "
                + "ALTER SCHEMA public RENAME TO stale; ALTER SCHEMA fresh RENAME TO public",
            $"{Parted}|TRUNCATE part; {Refill}",
            $"{Parted} CREATE TABLE one PARTITION OF blocked FOR VALUES IN (1);"
                + $"|ALTER TABLE blocked DETACH PARTITION one; {Refill}",
            $"{Plain} CREATE TABLE heir () INHERITS (blocked);"
                + "|TRUNCATE heir; DELETE FROM blocked; INSERT INTO heir VALUES (1)",
            $"{Viewed}|TRUNCATE base; {Refill}",
            $"{Viewed} CREATE TABLE fresh (id int);"
                + "|INSERT INTO fresh VALUES (1); CREATE OR REPLACE VIEW mid AS TABLE fresh",
            $"{ViewedParts}|TRUNCATE part; {Refill}",
        ],
        ["SELECT", "SELECT (id)"]);

    [Theory]
    [MemberData(nameof(Reloads))]
    public async Task A_table_that_is_being_reloaded_is_read_as_it_is_afterwards(string setUpAndReload, string grant)
    {
        var scripts = setUpAndReload.Split('|');
        var run = await RunDuring(scripts[1], NewDatabase(scripts[0], grant), OwnServer.Cluster);
        Assert.Equal("X\n2\n", run.Succeeded());
    }

    [Fact]
    public async Task So_is_one_under_a_view_whose_owner_may_read_only_columns()
    {
        var database = NewDatabase($"{ViewedParts} GRANT SELECT (id) ON base TO {Reader.Value};", "SELECT");
        OwnServer.Cluster.Psql($"ALTER VIEW blocked OWNER TO {Reader.Value}", database);
        Assert.Equal(
            "X\n2\n",
            (await RunDuring("TRUNCATE part; INSERT INTO base VALUES (1)", database, OwnServer.Cluster)).Succeeded());
    }

    [Fact]
    public async Task So_is_one_on_a_standby()
    {
        string[] databases = [NewDatabase(Plain, "SELECT"), NewDatabase(ViewedParts, "SELECT (id)")];
        using var standby = OwnServer.Cluster.StartStandby();
        Assert.Equal("X\n2\n", (await RunDuring($"TRUNCATE blocked; {Refill}", databases[0], standby)).Succeeded());
        Assert.Equal("X\n2\n", (await RunDuring($"TRUNCATE part; {Refill}", databases[1], standby)).Succeeded());
    }

    [Fact]
    public async Task One_that_only_a_function_reads_is_an_error_and_not_an_empty_table()
    {
        var database = NewDatabase("""
            CREATE TABLE base AS SELECT 1 AS id; GRANT SELECT ON base TO PUBLIC;
            CREATE FUNCTION ids() RETURNS SETOF int LANGUAGE plpgsql AS 'BEGIN RETURN QUERY TABLE base; END';
            CREATE VIEW blocked AS SELECT ids() AS id; CREATE RULE ignored AS ON INSERT TO blocked DO INSTEAD NOTHING;
            """, "SELECT");
        var run = await RunDuring("TRUNCATE base; INSERT INTO base VALUES (1)", database, OwnServer.Cluster);
        Assert.Equal((3, ""), (run.ExitCode, run.Output));
        Assert.Contains("E425: another session reloaded or redefined public.base", run.Error);
        Assert.Equal("X\n2\n", Run(OwnServer.Cluster, database).Succeeded());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_table_that_is_found_later_gets_a_new_snapshot_unless_rows_have_been_read(bool hasRead)
    {
        var database = NewDatabase(Plain, "SELECT");
        using var engine = OwnServer.Open(database);
        engine.Table("orders");
        if (hasRead)
        {
            engine.Rows("SELECT id::text FROM orders");
        }

        OwnServer.Cluster.Psql($"TRUNCATE blocked; {Refill}", database);
        if (hasRead)
        {
            FailsWith("E425", () => engine.Table("blocked"));
            return;
        }

        engine.Table("blocked");
        Assert.Equal("1", engine.Value("SELECT id::text FROM blocked"));
    }

    [Fact]
    public void Giving_up_ends_the_wait_on_the_server()
    {
        var database = NewDatabase(Plain, "SELECT");
        using var writer = Begin("LOCK blocked", database);
        using var cancellation = new CancellationTokenSource();
        using var engine =
            ProvGraph.Postgres.PostgresEngine.Open(OwnServer.Cluster.UrlOf(database), cancellation.Token);
        _ = Task.Run(
            () => { Eventually(() => HasLock(OwnServer.Cluster, database, "NOT granted")); cancellation.Cancel(); },
            CancellationToken.None);
        Assert.ThrowsAny<OperationCanceledException>(() => engine.Table("blocked"));
        Eventually(() => !HasLock(OwnServer.Cluster, database, "NOT granted"));
    }

    private static string NewDatabase(string script, string grant) => OwnServer.NewDatabase($"""
        CREATE TABLE orders (id int); INSERT INTO orders VALUES (1), (2); {script} {Refill};
        GRANT {grant} ON orders, blocked TO {Reader.Value};
        """);

    private static Outcome Run(PostgresCluster server, string database) =>
        Tool.OnProgram(Program, "run", "--db", server.UrlOf(database, Reader.Value), "--format", "csv");

    private static async Task<Outcome> RunDuring(string reload, string database, PostgresCluster server)
    {
        using var writer = Begin(reload, database);

        // A standby learns of the lock once the log is flushed.
        OwnServer.Cluster.Psql("CHECKPOINT");
        Eventually(() => HasLock(server, database, "mode = 'AccessExclusiveLock'"));
        var run = Task.Run(() => Run(server, database));
        Eventually(() => run.IsCompleted || HasLock(server, database, "NOT granted"));
        Assert.False(run.IsCompleted, "the run did not wait for the reload");
        using var commit = new NpgsqlCommand("COMMIT", writer);
        commit.ExecuteNonQuery();
        return await run;
    }

    private static NpgsqlConnection Begin(string statements, string database)
    {
        var writer = new NpgsqlConnection(
            $"Host=127.0.0.1;Port={OwnServer.Cluster.Port};Username=postgres;Database={database};"
            + "Pooling=false;GSS Encryption Mode=Disable");
        writer.Open();
        using var command = new NpgsqlCommand($"BEGIN; SET LOCAL synchronous_commit = on; {statements}", writer);
        command.ExecuteNonQuery();
        return writer;
    }

    private static bool HasLock(PostgresCluster server, string database, string condition) =>
        server.Psql("SELECT count(*) > 0 FROM pg_locks JOIN pg_database d ON d.oid = database "
            + $"WHERE datname = '{database}' AND {condition}") == "t";
}
