SET threads = least(current_setting('threads')::INTEGER, {max_threads});
