import pytest
from django.core.cache import caches

from tests.portal.world import Api, World, browser_of


@pytest.fixture(autouse=True)
def _forget_rate_limits():
    caches["process"].clear()


@pytest.fixture
def world(db):
    return World()


@pytest.fixture
def coordinator(world):
    return browser_of(world.coordinator)


@pytest.fixture
def participant(world):
    return browser_of(world.own.user)


@pytest.fixture
def coordinator_api(world):
    return Api(world.coordinator)


@pytest.fixture
def participant_api(world):
    return Api(world.own.user)
