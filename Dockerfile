FROM python:3.11-slim

ENV PYTHONUNBUFFERED=1 PTPORTAL_DATA_DIR=/data
# For laboratories' names in scripts that the built-in fonts lack.
RUN apt-get update && apt-get install --yes --no-install-recommends fonts-noto-core fonts-noto-cjk \
    && rm -r /var/lib/apt/lists
COPY pyproject.toml constraints.txt README.md /source/
COPY evaluation /source/evaluation
COPY ptportal /source/ptportal
RUN pip install --no-cache-dir --constraint /source/constraints.txt /source \
    && rm -r /source \
    && useradd --system --create-home ptportal \
    && install -d -o ptportal -m 700 /data

USER ptportal
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["ptportal", "serve", "--host", "0.0.0.0"]
