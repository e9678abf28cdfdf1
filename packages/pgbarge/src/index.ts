import { createLoader as createWithAdapters, type Loader, type LoaderOptions } from "@pgbarge/core"
import { type Connections, composeAdapters } from "./compose/adapters.ts"

export {
  type Cursor,
  JsonText,
  LoadError,
  type LoadErrorReason,
  type Loader,
  type Progress,
  type Reject,
  type Summary,
} from "@pgbarge/core"

export interface CreateLoaderOptions<Row = Record<string, unknown>> extends LoaderOptions<Row>, Connections {}

/** Opens a load, or reopens the one that `processId` names. */
export const createLoader = async <Row = Record<string, unknown>>(
  options: CreateLoaderOptions<NoInfer<Row>>,
): Promise<Loader<Row>> => {
  const { driver, storage, ...rest } = options
  return createWithAdapters<Row>({ ...rest, ...composeAdapters({ ...rest, driver, storage }) })
}
