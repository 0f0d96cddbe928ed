using Npgsql;

namespace ProvGraph.Postgres;

/// <summary>
/// The transaction that a whole run takes place in. Its settings end with it, so none reaches the next client of a
/// pooled connection.
/// </summary>
internal static class ReadOnlyTransaction
{
    // A setting that the server does not have, or whose value is NULL here, stays as it is.
    private const string Settings = """
        SELECT pg_catalog.count(pg_catalog.set_config(name, value, true))
        FROM (VALUES
            -- How values print and how literals are read.
            ('DateStyle', 'ISO, YMD'),
            ('TimeZone', 'UTC'),
            ('IntervalStyle', 'postgres'),
            ('extra_float_digits', '3'),
            ('bytea_output', 'hex'),
            ('lc_monetary', 'C'),
            ('standard_conforming_strings', 'on'),
            ('array_nulls', 'on'),
            ('transform_null_equals', 'off'),
            -- Compiling a large generated query can take longer than running it.
            ('jit', 'off'),
            ('work_mem', CASE WHEN pg_catalog.pg_size_bytes(pg_catalog.current_setting('work_mem')) < 64 * 1024 * 1024 THEN '64MB' END),
            -- Ends the query if we are killed. Some other systems refuse any value but 0.
            ('client_connection_check_interval', CASE WHEN pg_catalog.version() LIKE '%linux%' THEN '1s' END)
        ) AS setting (name, value)
        WHERE value IS NOT NULL AND pg_catalog.current_setting(name, true) IS NOT NULL
        """;

    /// <summary>Takes the snapshot, in one round trip.</summary>
    public static void Begin(NpgsqlConnection connection)
    {
        using var batch = new NpgsqlBatch(connection)
        {
            BatchCommands = { new("BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY"), new(Settings) },
        };
        batch.ExecuteNonQuery();
    }
}
