import { createParamDecorator } from '@nestjs/common';
import type { Request } from 'express';

/** For a method that serves several routes: which of these words is a segment of the one that was matched. */
export const RouteWord = createParamDecorator((words: readonly string[], context): string | undefined => {
  const { path } = context.switchToHttp().getRequest<Request>().route as { path: string };
  return path.split('/').find((segment) => words.includes(segment));
});
