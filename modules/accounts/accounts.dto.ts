import { IsOptional, IsString } from 'class-validator';

// These check only the shape. The services judge the content, so that a form can be shown again as it was typed.

export class SignInForm {
  @IsString() email!: string;
  @IsString() password!: string;
  @IsOptional() @IsString() next?: string;
}

export class AcceptForm {
  @IsOptional() @IsString() name?: string;
  @IsString() password!: string;
}

export class SetupForm extends AcceptForm {
  @IsString() email!: string;
}

export class NameForm {
  @IsString() name!: string;
}

export class PasswordForm {
  @IsString() current!: string;
  @IsString() password!: string;
}

export class TokenForm {
  @IsString() tokenName!: string;
}

export class RoleForm {
  @IsString() role!: string;
}

export class InviteForm extends RoleForm {
  @IsString() email!: string;
  @IsOptional() @IsString() name?: string;
}
