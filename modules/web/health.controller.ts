import { Controller, Get } from '@nestjs/common';
import { Allow } from './access.decorator.js';
import { HealthService, type Readiness } from './health.service.js';

@Controller('health')
@Allow('anyone')
export class HealthController {
  constructor(private readonly health: HealthService) {}

  @Get()
  ready(): Promise<Readiness> {
    return this.health.readiness();
  }

  @Get('live')
  live(): { status: 'ok' } {
    return { status: 'ok' };
  }
}
