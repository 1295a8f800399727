import { Injectable, type PipeTransform } from '@nestjs/common';
import { Refusal } from '../refusal/index.js';

const LARGEST_ID = 2 ** 31 - 1;

/** A record's number in a path. Anything else there names no record, so it is a 404 rather than a 400. */
@Injectable()
export class IdPipe implements PipeTransform<unknown, number> {
  transform(value: unknown): number {
    if (/^\d+$/.test(String(value)) && Number(value) <= LARGEST_ID) return Number(value);
    throw new Refusal('absent', 'There is nothing at this address. Check it for a slip.');
  }
}
