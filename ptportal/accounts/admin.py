from django.contrib import admin
from django.http import HttpRequest

from ptportal.accounts.models import User


@admin.register(User)
class UserAdmin(admin.ModelAdmin):
    fields = ("email", "is_active", "is_staff", "is_superuser", "last_login")
    readonly_fields = ("email", "last_login")
    list_display = ("email", "is_active", "last_login")
    search_fields = ("email",)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False
