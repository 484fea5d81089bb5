// Writes the Parquet files of this folder with DuckDB. Run it here: jshell --class-path duckdb_jdbc.jar make.jsh
var sql = java.sql.DriverManager.getConnection("jdbc:duckdb:").createStatement();
sql.execute("create table fair as from read_csv('../../../../../../../../examples/fair.csv', types={'children': 'varchar'})");
for (String codec : List.of("snappy", "gzip", "zstd", "uncompressed", "lz4")) {
    sql.execute("copy fair to '" + codec + ".parquet' (compression " + codec + ")");
}
sql.execute("""
    copy (select affairs::utinyint affairs, gender, age::decimal(5, 1) age, yearsmarried::float yearsmarried,
        children = 'yes' children, religiousness::decimal(15, 3) religiousness, education::decimal(30, 10) education,
        occupation::smallint occupation, rating::ubigint rating, case when rowid >= 27 then age end holes,
        (4000000000 + rating)::uinteger big, -age::decimal(30, 10) negative, 9007199254740992 + rowid % 40 id,
        date '2020-02-28' + (rowid % 2)::int as day, timestamp '2020-01-01' stamp, [1, 2] list, {'a': 1} nested,
        age as "a.b"
    from fair) to 'types.parquet' (compression zstd)""");
Files.createDirectories(Path.of("parts"));
Files.writeString(Path.of("parts/_SUCCESS"), "");
sql.execute("copy (from fair where rowid < 250) to 'parts/part-00000-c000.snappy.parquet'");
sql.execute("copy (from fair where false) to 'parts/part-00001-c000.snappy.parquet'");
sql.execute("copy (from fair where rowid >= 250) to 'parts/part-00002-c000.snappy.parquet'");
sql.execute("copy fair to 'partitioned' (format parquet, partition_by (gender), overwrite_or_ignore)");
/exit
