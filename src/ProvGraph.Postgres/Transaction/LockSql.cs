namespace ProvGraph.Postgres.Transaction;

/// <summary>
/// Queries that name a table which we have locked and which has changed since the snapshot, if there is one. They read
/// the system catalogs as the snapshot has them, and compare with functions that see the present.
/// </summary>
internal static class LockSql
{
    // Oids from 16384 on are users'.
    private const string Locked = """
        SELECT present.identity
        FROM pg_catalog.pg_locks l
        CROSS JOIN LATERAL pg_catalog.pg_identify_object('pg_catalog.pg_class'::regclass, l.relation, 0) present
        LEFT JOIN pg_catalog.pg_class c ON c.oid = l.relation
        LEFT JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
        WHERE l.pid = pg_catalog.pg_backend_pid() AND l.locktype = 'relation' AND l.relation >= 16384
            AND present.type IN ('table', 'view', 'materialized view', 'foreign table')
        """;

    private const string IsRenamed =
        "present.identity <> pg_catalog.quote_ident(n.nspname) || '.' || pg_catalog.quote_ident(c.relname)";

    /// <summary>
    /// Any change of a definition. A row of the catalog that the snapshot sees, but whose xmax has committed, has been
    /// replaced since. An xmax has 32 bits, so it is counted on from the snapshot's oldest transaction.
    /// </summary>
    public const string Redefined = $"""
        {Locked}
            AND (c.oid IS NULL OR {IsRenamed} OR EXISTS (
                SELECT FROM (
                    SELECT c.xmax
                    UNION ALL SELECT xmax FROM pg_catalog.pg_attribute WHERE attrelid = c.oid
                    UNION ALL SELECT xmax FROM pg_catalog.pg_rewrite WHERE ev_class = c.oid
                    UNION ALL SELECT xmax FROM pg_catalog.pg_inherits WHERE inhparent = c.oid) AS definition,
                    pg_catalog.txid_snapshot_xmin(pg_catalog.txid_current_snapshot()) AS oldest,
                    LATERAL (SELECT (definition.xmax::text::bigint - oldest) & 4294967295) AS later (distance)
                WHERE CASE WHEN definition.xmax::text <> '0' AND distance < 2147483648
                    THEN pg_catalog.txid_status(oldest + distance) = 'committed' END))
        """;

    /// <summary>
    /// Only changes that hide rows from the snapshot, as a GRANT or a new partition may come at any time and does no
    /// harm.
    /// </summary>
    public const string Reloaded = $"""
        {Locked}
            AND CASE WHEN c.oid IS NULL THEN pg_catalog.pg_partition_root(l.relation) IS NULL
                ELSE {IsRenamed} OR (c.relkind = 'r' AND c.relfilenode <> pg_catalog.pg_relation_filenode(c.oid)) END
        """;

    /// <summary>
    /// For tables that have nothing under them: gives a row if <see cref="Redefined"/> might. That takes a new
    /// connection about 2 ms longer. Every change leaves an xmax, and so do some that were rolled back.
    /// </summary>
    public static string Touched(IEnumerable<long> tables)
    {
        var isListed = $"= ANY ('{{{string.Join(',', tables)}}}')";
        return $"""
            SELECT '' FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
            WHERE c.oid {isListed} AND NOT (c.xmax = '0' AND n.xmax = '0')
            UNION ALL SELECT '' FROM pg_catalog.pg_attribute WHERE attrelid {isListed} AND NOT xmax = '0'
            """;
    }
}
