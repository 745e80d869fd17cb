SET threads = least(current_setting('threads')::INTEGER, {max_threads});
-- Progress is tracked, for share_done, but never drawn by DuckDB itself.
SET enable_progress_bar = true;
SET enable_progress_bar_print = false;
