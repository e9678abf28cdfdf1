import { literal } from "@pgbarge/core/internal"
import type { TestBucket } from "../bucket.ts"

/**
 * SQL, for a superuser to run, that imitates the aws_commons and aws_s3 extensions of RDS over the bucket's server.
 * With `instanceRole`, a call needs no credentials.
 */
export const awsS3StandIn = ({ settings }: TestBucket, { instanceRole = false } = {}): string => {
  const { accessKeyId, secretAccessKey } = settings.credentials
  return String.raw`
CREATE SCHEMA aws_commons;
CREATE SCHEMA aws_s3;
CREATE TYPE aws_commons._s3_uri_1 AS (bucket text, file_path text, region text);
CREATE TYPE aws_commons._aws_credentials_1 AS (access_key text, secret_key text, session_token text);

CREATE FUNCTION aws_commons.create_s3_uri(bucket text, file_path text, region text)
RETURNS aws_commons._s3_uri_1 LANGUAGE sql AS 'SELECT $1, $2, $3';

CREATE FUNCTION aws_commons.create_aws_credentials(access_key text, secret_key text, session_token text)
RETURNS aws_commons._aws_credentials_1 LANGUAGE sql AS 'SELECT $1, $2, $3';

CREATE FUNCTION aws_commons.shell_word(text) RETURNS text LANGUAGE sql
AS $$ SELECT '''' || replace($1, '''', E'''\\''''') || '''' $$;

CREATE FUNCTION aws_commons.url_path(text) RETURNS text LANGUAGE sql AS $$
  SELECT string_agg(CASE WHEN c ~ '^[A-Za-z0-9/._~-]$' THEN c
    ELSE upper(regexp_replace(encode(convert_to(c, 'UTF8'), 'hex'), '..', E'%\\&', 'g')) END, '' ORDER BY n)
  FROM regexp_split_to_table($1, '') WITH ORDINALITY AS characters (c, n) $$;

-- Its owner runs it, since on RDS a caller needs no right to run programs.
CREATE FUNCTION aws_s3.table_import_from_s3(table_name text, column_list text, options text,
  s3_info aws_commons._s3_uri_1, credentials aws_commons._aws_credentials_1 DEFAULT NULL)
RETURNS text LANGUAGE plpgsql SECURITY DEFINER AS $body$
DECLARE
  target regclass := table_name;
  fetch_object text := format(
    'curl -sS --fail --noproxy "*" --max-time 60 -H "x-amz-content-sha256: UNSIGNED-PAYLOAD" --aws-sigv4 %s --user %s %s',
    aws_commons.shell_word(${literal(`aws:amz:${settings.region}:s3`)}),
    aws_commons.shell_word(${literal(`${accessKeyId}:${secretAccessKey}`)}),
    aws_commons.shell_word(${literal(`${settings.endpoint.replace(/\/$/, "")}/`)} || aws_commons.url_path(s3_info.bucket || '/' || s3_info.file_path)));
  size bigint;
  imported bigint;
BEGIN
  IF credentials IS NULL THEN
    IF NOT ${instanceRole} THEN
      RAISE 'credentials stored with the database cluster can''t be accessed' USING errcode = 'XX000';
    END IF;
  ELSIF (credentials.access_key, credentials.secret_key) IS DISTINCT FROM (${literal(accessKeyId)}, ${literal(secretAccessKey)}) THEN
    RAISE 'HTTP 403. Permission denied. Check bucket or provided credentials.' USING errcode = 'XX000';
  END IF;
  IF s3_info.region IS DISTINCT FROM ${literal(settings.region)} THEN
    RAISE 'HTTP 301. The bucket is in another region.' USING errcode = 'XX000';
  END IF;

  CREATE TEMP TABLE object_size (bytes bigint);
  EXECUTE format('COPY object_size FROM PROGRAM %L', fetch_object || ' -o /dev/null -w "%{size_download}"');
  SELECT bytes INTO size FROM object_size;
  DROP TABLE object_size;
  IF size = 0 THEN RAISE 'HTTP 416. Check your arguments and try again.' USING errcode = 'XX000'; END IF;

  EXECUTE format('COPY %s %s FROM PROGRAM %L %s', target, '(' || nullif(column_list, '') || ')', fetch_object, options);
  GET DIAGNOSTICS imported = ROW_COUNT;
  RETURN format('%s rows imported into relation "%s" from file %s of %s bytes', imported, table_name, s3_info.file_path, size);
EXCEPTION WHEN external_routine_exception THEN
  RAISE 'The object % could not be read', s3_info.file_path USING errcode = 'XX000';
END $body$;`
}
