import { Controller, Get, Param, Query, Render, Res, UseGuards } from '@nestjs/common';
import type { Response } from 'express';
import {
  CorrelationPageQuery,
  ExploreQuery,
  ExportQuery,
  ExportService,
  TraitQuery,
} from '../preview/index.js';
import { CursorQuery, TableQuery } from '../submissions/index.js';
import { Allow } from '../web/index.js';
import type { Preview } from './preview-link.service.js';
import { PreviewViewService } from './preview-view.service.js';
import { CurrentPreview, PreviewGuard } from './preview.guard.js';

/** All that a preview link reaches. Nothing here changes anything. */
@Controller('preview/:token')
@Allow('anyone')
@UseGuards(PreviewGuard)
export class PreviewController {
  constructor(
    private readonly views: PreviewViewService,
    private readonly exports: ExportService,
  ) {}

  @Get()
  @Render('submissions/issues')
  issues(@CurrentPreview() preview: Preview): Promise<object> {
    return this.views.issues(preview);
  }

  @Get('issues/:rule')
  @Render('submissions/issue')
  issue(
    @CurrentPreview() preview: Preview,
    @Param('rule') rule: string,
    @Query() { after }: CursorQuery,
  ): Promise<object> {
    return this.views.issue(preview, rule, after);
  }

  @Get(['table', 'data'])
  @Render('submissions/table')
  table(@CurrentPreview() preview: Preview, @Query() query: TableQuery): Promise<object> {
    return this.views.table(preview, query);
  }

  @Get('explore')
  @Render('preview/page')
  explore(@CurrentPreview() preview: Preview, @Query() query: ExploreQuery): Promise<object> {
    return this.views.explore(preview, query);
  }

  @Get('trait')
  @Render('preview/page')
  trait(@CurrentPreview() preview: Preview, @Query() query: TraitQuery): Promise<object> {
    return this.views.trait(preview, query);
  }

  @Get('correlate')
  @Render('preview/page')
  correlate(@CurrentPreview() preview: Preview, @Query() query: CorrelationPageQuery): Promise<object> {
    return this.views.correlate(preview, query);
  }

  @Get('export')
  export(
    @CurrentPreview() { submission }: Preview,
    @Query() query: ExportQuery,
    @Res() response: Response,
  ): Promise<void> {
    return this.exports.sendStaged(response, submission, query);
  }
}
