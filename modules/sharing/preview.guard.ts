import { type CanActivate, createParamDecorator, type ExecutionContext, Injectable } from '@nestjs/common';
import type { Request } from 'express';
import { type Preview, PreviewLinkService } from './preview-link.service.js';

type PreviewRequest = Request<{ token: string }> & { preview?: Preview };

/** A guard runs before any input is read, so a link that has ended gets its 404 whatever else is asked. */
@Injectable()
export class PreviewGuard implements CanActivate {
  constructor(private readonly links: PreviewLinkService) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<PreviewRequest>();
    request.preview = await this.links.open(request.params.token);
    return true;
  }
}

export const CurrentPreview = createParamDecorator(
  (_: unknown, context: ExecutionContext) => context.switchToHttp().getRequest<PreviewRequest>().preview,
);
