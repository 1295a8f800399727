import { Body, Controller, Get, HttpStatus, Param, Post, Render, Res, type Type } from '@nestjs/common';
import type { Response } from 'express';
import { NcbiService } from '../../ncbi/index.js';
import { type Actor, Allow, CURATING_ROLES, CurrentActor, flash, submitForm } from '../../web/index.js';
import { quoted } from '../../words/index.js';
import { changesIn, type FormBody, formModel } from './record-form.js';
import { crumbsTo, recordPath } from './record-view.js';
import type { RecordAddress } from './record-store.js';
import { type RecordType, SPECIES } from './record-types.js';
import { RecordService } from './record.service.js';

/** The forms that add and edit one type of record. The address names the record if it is to be edited. */
export function recordFormController(type: RecordType): Type {
  const paths = [`new-${type.type}`, `${type.plural}/:${type.type}/edit`];

  @Controller(type === SPECIES ? 'catalog' : 'catalog/species/:species')
  @Allow(CURATING_ROLES)
  class RecordFormController {
    constructor(
      private readonly records: RecordService,
      private readonly ncbi: NcbiService,
    ) {}

    @Get(paths)
    @Render('catalog/form')
    form(@Param() address: RecordAddress): Promise<object> {
      return this.model(address);
    }

    @Post(paths)
    save(
      @CurrentActor() actor: Actor,
      @Param() address: RecordAddress,
      @Res() response: Response,
      @Body() body?: FormBody,
    ): Promise<void> {
      const action = async (): Promise<void> => {
        const save = address[type.type] === undefined ? 'add' : 'edit';
        const { record } = await this.records[save](actor, type, address, changesIn(body), {
          wary: !body?.distinct,
        });
        flash(response, `The ${type.type} ${quoted(record.name)} is saved.`);
        response.redirect(HttpStatus.SEE_OTHER, recordPath(type, { ...address, [type.type]: record.name }));
      };
      return submitForm(response, action, 'catalog/form', () => this.model(address, body));
    }

    private async model(address: RecordAddress, posted?: FormBody): Promise<object> {
      if (type !== SPECIES) await this.records.get(SPECIES, address);
      const record = address[type.type] === undefined ? undefined : await this.records.get(type, address);
      return formModel({
        title: record ? `Edit the ${type.type} ${record.name}` : `New ${type.type}`,
        crumbs: crumbsTo(type, address),
        fields: type.fields,
        lookUp: this.ncbi.isOn && type.lookUp,
        record,
        posted,
      });
    }
  }
  return RecordFormController;
}
