import { ApiProperty } from '@nestjs/swagger';
import { IsString } from 'class-validator';

export class CategoryBody {
  @ApiProperty({ example: 'Root architecture' })
  @IsString()
  name!: string;
}

export class CategoryForm extends CategoryBody {
  @IsString()
  family!: string;
}
