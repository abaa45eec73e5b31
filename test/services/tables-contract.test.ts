import { consumerContract } from "../delivery/contract.js";
import { newDatabase, psql } from "../support/servers.js";
import { consumerAt, newRole, rowsByPsql } from "../support/warehouse.js";

const sourceOf = (row) => ({
  region: row.source_region,
  creationDate: row.source_creation_date,
  loadTime: row.source_load_time,
  recordNumber: row.source_record_number ? Number(row.source_record_number) : undefined,
  recordCount: Number(row.source_record_count),
});

consumerContract(
  "postgres",
  async () => {
    const url = await newDatabase(process.env.TEST_POSTGRES);
    const { role, url: through } = await newRole(url);
    const grant = () => psql(url, `GRANT CREATE ON SCHEMA public TO ${role}`);
    await grant();
    return {
      config: consumerAt(through),
      read: () =>
        rowsByPsql(url, "file_id").map(({ table, row }) =>
          table === "dtclink_files"
            ? { event: "fileEnd", function: row.function, id: row.file_id, source: sourceOf(row) }
            : { ...row, id: row.record_id, source: sourceOf(row), fields: { referenceId: row.reference_id } },
        ),
      spoil: async () => (await psql(url, `REVOKE CREATE ON SCHEMA public FROM ${role}`), grant),
    };
  },
  { parks: true, replay: "in place", ordered: false, events: "always" },
);
