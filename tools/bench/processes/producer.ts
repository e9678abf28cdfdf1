// node producer.ts URL ROWS [BATCH_SIZE]
// A service that makes its rows as it goes.
import { createLoader } from "pgbarge"
import { events, generate, type Row } from "../workloads.ts"

const [database, count, batchSize] = process.argv.slice(2)
const loader = await createLoader<Row>({ database, table: "target", ...(batchSize ? { batchSize: +batchSize } : {}) })
await loader.insert(generate(events.row, Number(count)))
await loader.shutdown()
