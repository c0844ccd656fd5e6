# Sourced by each command here, which has found $self and $bin: a command must work from any
# directory, through a link, and with no environment, as under cron.
python=$bin/../.venv/bin/python
if [ ! -x "$python" ]; then
    echo "${self##*/}: this checkout is not set up; run make in $bin/.." >&2
    exit 1
fi
# With -m, Python would first import runpy and all that it needs.
exec "$python" -I -c 'import mmtools.__main__' "${self##*/}" "$@"
