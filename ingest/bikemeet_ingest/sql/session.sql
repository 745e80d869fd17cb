SET threads = least(current_setting('threads')::INTEGER, {max_threads});
SET enable_progress_bar = false;
