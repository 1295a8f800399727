/* The baseline for reading: streams FILE through csv-parse, split at SEPARATOR, and keeps nothing. */
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { parse } from 'csv-parse';

const [file = '', delimiter] = process.argv.slice(2);
await pipeline(createReadStream(file), parse({ delimiter }).resume());
