import 'reflect-metadata';
import { describe, expect, it } from '@jest/globals';
import { Type } from 'class-transformer';
import { IsInt, IsString, Min, ValidateNested } from 'class-validator';
import { InputPipe } from './input.pipe.js';

class Sample {
  @IsString() name!: string;
}
class Input {
  @IsInt() @Min(1) revision!: number;
  @ValidateNested() @Type(() => Sample) samples?: Sample[];
}
const read = async (body: unknown) => new InputPipe().transform(body, { type: 'body', metatype: Input });

describe('validating a body', () => {
  it.each([
    [undefined, 'revision is required.'],
    [{ revision: 'two' }, 'revision must be an integer number.'],
    [
      { revision: 0, samples: [{ name: 'a' }, { name: 7 }] },
      'revision must not be less than 1 and samples[1].name must be a string.',
    ],
    [[{ revision: 1 }], 'The body must be a JSON object, not a list.'],
  ])('refuses %j by naming the field', async (body, message) => {
    await expect(read(body)).rejects.toMatchObject({ reason: 'malformed', message });
  });

  it('drops fields that are not declared', async () => {
    expect(await read({ revision: 1, ownerId: 9 })).toEqual({ revision: 1 });
  });
});
